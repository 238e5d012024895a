#pragma once

#include <string_view>

#include "server/http/message.hpp"
#include "server/query_registry.hpp"

/// /queries, which lists the running queries, and /queries/ID, which shows or cancels one.
namespace wend::server {

bool is_query_list_path(std::string_view path);
bool is_single_query_path(std::string_view path);

/// Another client's query is not found, unless this one is an administrator.
http::Response respond_about_queries(QueryRegistry& registry, const NamedClient& client, const http::Request& request);

}  // namespace wend::server
