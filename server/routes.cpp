#include "server/routes.hpp"

#include <algorithm>

#include "monitoring/metrics.hpp"
#include "server/access.hpp"
#include "server/page.hpp"
#include "server/query_routes.hpp"
#include "server/service_description.hpp"
#include "web/url.hpp"

namespace wend::server {
namespace {

bool is_endpoint(const http::Request& request) { return request.path == "/sparql" || request.path == "/sparql/"; }

bool is_about_queries(const http::Request& request) {
  return is_query_list_path(request.path) || is_single_query_path(request.path);
}

std::string allowed_methods(const http::Request& request) {
  if (is_single_query_path(request.path)) return "GET, HEAD, DELETE, OPTIONS";
  return is_endpoint(request) ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

}  // namespace

std::string endpoint_url(const Settings& settings, const http::Request& request) {
  const std::string scheme = settings.tls_certificate.empty() ? "http://" : "https://";
  return web::url_of(scheme + request.field("host") + request.path).value_or(scheme + "localhost" + request.path);
}

std::optional<http::Response> refusal_of(const Service& service, const http::Request& request) {
  const bool touches_queries = is_endpoint(request) || is_about_queries(request);
  if (auto refusal = check_origin(service.settings, request, touches_queries)) return refusal;

  const std::string allowed = allowed_methods(request);
  if (std::ranges::count(web::split_field(allowed, ','), request.method) == 0) {
    return http::Response::text(http::Status::method_not_allowed, "this path takes " + allowed, {{"Allow", allowed}});
  }
  const bool has_body = request.field("content-length").find_first_not_of('0') != std::string::npos ||
                        !request.field("transfer-encoding").empty();
  if (has_body && request.method != "POST")
    return http::Response::text(http::Status::bad_request, "only POST has a body");

  // A browser's preflight carries no token. Probes and the page need none: they tell nothing of any query.
  if (request.method == "OPTIONS" || !(touches_queries || request.path == "/metrics")) return std::nullopt;
  const NamedClient* client = client_of(service.settings, request);
  if (client == nullptr) return token_refusal();
  // The labels and hosts in the metrics tell of everybody's queries.
  if (touches_queries || client->admin || client->name.empty()) return std::nullopt;
  return http::Response::text(http::Status::forbidden, "the metrics are for administrators");
}

std::optional<http::Response> response_to(const Service& service, const http::Request& request) {
  using http::Response;
  using http::Status;
  if (request.method == "OPTIONS") return Response{Status::no_content, {{"Allow", allowed_methods(request)}}};
  if (is_endpoint(request)) return describe_service(request, endpoint_url(service.settings, request));
  if (is_about_queries(request)) {
    return respond_about_queries(service.registry, *client_of(service.settings, request), request);
  }
  if (request.path == "/metrics") {
    return Response{
        Status::ok, {{"Content-Type", std::string(monitoring::Metrics::content_type)}}, service.metrics.render()};
  }
  if (request.path == "/healthz") return Response::text(Status::ok, "ok");
  if (request.path == "/readyz") {
    return service.registry.draining() ? Response::text(Status::unavailable, "draining")
                                       : Response::text(Status::ok, "ready");
  }
  if (auto file = page_file(request.path, service)) return file;
  return Response::text(Status::not_found, "there are /, /sparql, /queries, /metrics, /healthz and /readyz");
}

}  // namespace wend::server
