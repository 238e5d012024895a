#pragma once

#include <optional>
#include <string_view>

#include "server/http/message.hpp"
#include "server/settings.hpp"

/// Who may use the daemon.
namespace wend::server {

/// The client that holds the token; null if it is wrong. The pointer lasts until the settings change.
const NamedClient* client_with_token(const Settings& settings, std::string_view token);

/// The same for a token that is sent as a bearer token, or as the password of Basic authentication.
const NamedClient* client_of(const Settings& settings, const http::Request& request);

/// Refuses what a web page elsewhere could make a browser send to a daemon that has no token: any request under the
/// page's own host name, and queries from an origin that `cors_origins` lacks.
std::optional<http::Response> check_origin(const Settings& settings, const http::Request& request, bool is_query);

/// For a request that has no client.
http::Response token_refusal();

/// What lets a page of an allowed origin read the response, and passes its preflight.
http::Fields cors_fields(const Settings& settings, const http::Request& request);

}  // namespace wend::server
