#include "web/endpoint_request.hpp"

#include <utility>

#include "rdf/iri.hpp"
#include "web/percent.hpp"

namespace wend::web {
namespace {

std::string form_encoded(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (is_unreserved(c)) {
      out += c;
    } else {
      append_escape(out, c);
    }
  }
  return out;
}

/// The URL without its parameter "query".
std::string without_query_parameter(std::string url) {
  const std::size_t start = std::min(url.find("?query="), url.find("&query="));
  if (start == std::string::npos) return url;
  const std::size_t end = url.find('&', start + 1);
  return end == std::string::npos ? url.erase(start) : url.erase(start + 1, end - start);
}

}  // namespace

EndpointRequest::EndpointRequest(EndpointRoute& route, const std::string& query)
    : route_(&route), form_("query=" + form_encoded(query)) {
  aim();
}

void EndpointRequest::aim() {
  const std::string& url = route_->url;
  const bool is_long = url.size() + 1 + form_.size() > max_get_length;
  if (!route_->refuses_post && (is_long || route_->refuses_get)) {
    request_ = {.url = url, .purpose = Purpose::endpoint, .form = form_};
  } else {
    request_ = {.url = url + (url.find('?') == std::string::npos ? '?' : '&') + form_, .purpose = Purpose::endpoint};
  }
}

bool EndpointRequest::goes_on_after(const Response& response) {
  if (response.outcome != Outcome::answered) return false;
  if (response.status / 100 == 3) return follow(response);
  const bool posted = !request_.form.empty();
  const bool wrong_method = response.status == 405 || response.status == 501 ||
                            (posted ? response.status == 415 : response.status == 414 || response.status == 431);
  if (!wrong_method || std::exchange(changed_method_, true)) return false;
  (posted ? route_->refuses_post : route_->refuses_get) = true;
  aim();
  return request_.form.empty() == posted;
}

bool EndpointRequest::follow(const Response& response) {
  const auto target = url_of(rdf::resolve(request_.url, response.location));
  if (response.location.empty() || !target || ++redirects_ > max_endpoint_redirects) return false;
  const std::string endpoint = without_query_parameter(*target);
  const auto path_of = [](std::string_view url) { return url.substr(origin_of(url).size()); };
  // See Other names the answer, unless it only changes the scheme or the host. Every other redirect names the endpoint.
  if (response.status == 303 && endpoint == *target && path_of(endpoint) != path_of(route_->url)) {
    request_ = {.url = *target, .purpose = Purpose::endpoint};
  } else {
    route_->url = endpoint;
    aim();
  }
  return true;
}

}  // namespace wend::web
