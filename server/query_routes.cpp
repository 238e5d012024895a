#include "server/query_routes.hpp"

#include <algorithm>
#include <charconv>

#include "protocol/json_mapping.hpp"

namespace wend::server {
namespace {

constexpr std::string_view queries_folder = "/queries/";

/// 0, which no query has, unless the path ends in a number.
std::uint64_t query_id_in(std::string_view path) {
  const std::string_view digits = path.substr(queries_folder.size());
  std::uint64_t id = 0;
  return std::from_chars(digits.begin(), digits.end(), id).ptr == digits.end() ? id : 0;
}

http::Response json_response(std::string json) {
  return {.fields = {{"Content-Type", "application/json"}}, .body = std::move(json) + '\n'};
}

}  // namespace

bool is_query_list_path(std::string_view path) { return path == "/queries" || path == queries_folder; }

bool is_single_query_path(std::string_view path) { return path.starts_with(queries_folder) && path != queries_folder; }

http::Response respond_about_queries(QueryRegistry& registry, const NamedClient& client, const http::Request& request) {
  if (is_query_list_path(request.path)) return json_response(protocol::to_json(registry.list(client)));
  const std::uint64_t id = query_id_in(request.path);
  if (request.method == "DELETE") {
    if (registry.cancel(id, client)) return {.status = http::Status::no_content};
  } else {
    const std::vector<protocol::QuerySummary> queries = registry.list(client);
    if (const auto found = std::ranges::find(queries, id, &protocol::QuerySummary::query_id); found != queries.end()) {
      std::string json;
      protocol::append_json(json, *found);
      return json_response(std::move(json));
    }
  }
  return http::Response::text(http::Status::not_found, "no such query is running, as far as this client may see");
}

}  // namespace wend::server
