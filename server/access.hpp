#pragma once

#include <optional>
#include <string_view>

#include "server/http/message.hpp"
#include "server/settings.hpp"

/// Who may use the daemon.
namespace wend::server {

/// True also if no token is set.
bool token_fits(const Settings& settings, std::string_view token);

/// Refuses what a web page elsewhere could make a browser send to a daemon that has no token: any request under the
/// page's own host name, and queries from an origin that `cors_origins` lacks.
std::optional<http::Response> check_origin(const Settings& settings, const http::Request& request, bool is_query);

/// Takes the token as a bearer token, or as the password of Basic authentication.
std::optional<http::Response> check_token(const Settings& settings, const http::Request& request);

/// What lets a page of an allowed origin read the response, and passes its preflight.
http::Fields cors_fields(const Settings& settings, const http::Request& request);

}  // namespace wend::server
