#include "server/routes.hpp"

#include <algorithm>

#include "monitoring/metrics.hpp"
#include "server/access.hpp"
#include "server/page.hpp"

namespace wend::server {
namespace {

/// SPARQL 1.1 Service Description, section 2.
constexpr std::string_view kServiceDescription = R"(@prefix sd: <http://www.w3.org/ns/sparql-service-description#> .
@prefix formats: <http://www.w3.org/ns/formats/> .

[] a sd:Service ;
  sd:endpoint <> ;
  sd:supportedLanguage sd:SPARQL11Query ;
  sd:feature sd:DereferencesURIs, sd:BasicFederatedQuery ;
  sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML, formats:SPARQL_Results_TSV,
    formats:SPARQL_Results_CSV, formats:Turtle, formats:N-Triples, formats:JSON-LD .
)";

bool is_endpoint(const http::Request& request) { return request.path == "/sparql" || request.path == "/sparql/"; }

std::string allowed_methods(const http::Request& request) {
  return is_endpoint(request) ? "GET, POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

bool wants_description(const http::Request& request) {
  return request.method == "GET" && request.query.empty() &&
         request.field("accept").find("text/turtle") != std::string::npos;
}

}  // namespace

std::optional<http::Response> refusal_of(const Service& service, const http::Request& request) {
  if (auto refusal = check_origin(service.settings, request, is_endpoint(request))) return refusal;

  const std::string allowed = allowed_methods(request);
  if (std::ranges::count(http::split(allowed, ','), request.method) == 0) {
    return http::Response::text(http::Status::method_not_allowed, "this path takes " + allowed, {{"Allow", allowed}});
  }
  const bool has_body = request.field("content-length").find_first_not_of('0') != std::string::npos ||
                        !request.field("transfer-encoding").empty();
  if (has_body && request.method != "POST")
    return http::Response::text(http::Status::bad_request, "only POST has a body");

  // A browser's preflight carries no token. Probes and the page need none: they tell nothing of any query.
  const bool guarded = request.method != "OPTIONS" && (is_endpoint(request) || request.path == "/metrics");
  return guarded ? check_token(service.settings, request) : std::nullopt;
}

std::optional<http::Response> response_to(const Service& service, const http::Request& request) {
  using http::Response;
  using http::Status;
  if (request.method == "OPTIONS") return Response{Status::no_content, {{"Allow", allowed_methods(request)}}};
  if (is_endpoint(request)) {
    if (!wants_description(request)) return std::nullopt;
    return Response{Status::ok, {{"Content-Type", "text/turtle; charset=utf-8"}}, std::string(kServiceDescription)};
  }
  if (request.path == "/metrics") {
    return Response{
        Status::ok, {{"Content-Type", std::string(monitoring::Metrics::content_type)}}, service.metrics.render()};
  }
  if (request.path == "/healthz") return Response::text(Status::ok, "ok");
  if (request.path == "/readyz") {
    return service.dispatcher.draining() ? Response::text(Status::unavailable, "draining")
                                         : Response::text(Status::ok, "ready");
  }
  if (auto file = page_file(request.path, service.settings)) return file;
  return Response::text(Status::not_found, "there are /, /sparql, /metrics, /healthz and /readyz");
}

}  // namespace wend::server
