#include "web/endpoint/request.hpp"

#include <utility>

#include "web/form.hpp"

namespace wend::web {
namespace {

std::string_view path_and_query(std::string_view url) { return url.substr(origin_of(url).size()); }

std::string with_parameter(std::string url, std::string_view pair) {
  url += url.find('?') == std::string::npos ? '?' : '&';
  return url.append(pair);
}

/// Removes the parameters of that name from the URL, and gives them with an "&" before each.
std::string take_parameters(std::string& url, std::string_view name) {
  const std::size_t mark = url.find('?');
  if (mark == std::string::npos) return "";
  const std::string query = url.substr(mark + 1);
  url.resize(mark);
  std::string taken;
  for (const std::string_view pair : form_pairs(query)) {
    if (pair.substr(0, pair.find('=')) == name) {
      taken.append("&").append(pair);
    } else {
      url = with_parameter(std::move(url), pair);
    }
  }
  return taken;
}

}  // namespace

EndpointRequest::EndpointRequest(EndpointRoute& route, const std::string& query)
    : route_(&route), url_(route.url), form_("query=" + form_encoded(query)) {
  build_request();
}

void EndpointRequest::build_request() {
  request_ = {.url = url_, .purpose = Purpose::endpoint};
  const bool is_long = url_.size() + 1 + form_.size() > max_get_length;
  if (route_->refuses_post || !(is_long || route_->refuses_get)) {
    request_.url = with_parameter(url_, form_);
    return;
  }
  // SPARQL Protocol, section 2.1.2: a form carries its dataset too.
  request_.form = form_;
  for (const char* name : {"default-graph-uri", "named-graph-uri"})
    request_.form += take_parameters(request_.url, name);
}

bool EndpointRequest::goes_on_after(const Response& response) {
  if (response.outcome != Outcome::answered) return false;
  if (is_redirect(response)) return follow(response);
  const bool posted = !request_.form.empty();
  const bool wrong_method = response.status == 405 || response.status == 501 ||
                            (posted ? response.status == 415 : response.status == 414 || response.status == 431);
  if (!wrong_method || std::exchange(changed_method_, true)) return false;
  (posted ? route_->refuses_post : route_->refuses_get) = true;
  build_request();
  return request_.form.empty() == posted;
}

bool EndpointRequest::follow(const Response& response) {
  const auto target = redirects_.follow(request_.url, response.location);
  if (!target) return false;
  std::string endpoint = *target;
  const bool repeats_query = !take_parameters(endpoint, "query").empty();
  // A Location knows nothing of the dataset that a form carried.
  if (const std::size_t dataset = request_.form.find('&'); dataset != std::string::npos && !repeats_query) {
    endpoint = with_parameter(std::move(endpoint), request_.form.substr(dataset + 1));
  }
  const bool keeps_path = path_and_query(endpoint) == path_and_query(url_);
  // See Other names the answer, unless it only changes the scheme or the host. Every other redirect names an endpoint.
  if (response.status == 303 && !repeats_query && !keeps_path) {
    request_ = {.url = *target, .purpose = Purpose::endpoint};
    return true;
  }
  // Where a temporary redirect leads to another path, that may serve this one query only.
  const bool is_lasting = response.status == 301 || response.status == 308 || keeps_path;
  if (is_lasting && route_->url == url_) route_->url = endpoint;
  url_ = std::move(endpoint);
  build_request();
  return true;
}

}  // namespace wend::web
