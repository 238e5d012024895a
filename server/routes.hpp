#pragma once

#include <optional>
#include <string>

#include "server/http/message.hpp"
#include "server/service.hpp"

/// The paths of the HTTP listener.
namespace wend::server {

/// The URL under which the client reaches /sparql.
std::string endpoint_url(const Settings& settings, const http::Request& request);

/// Judges a request by its header alone. Empty if it may go on.
std::optional<http::Response> refusal_of(const Service& service, const http::Request& request);

/// The response to a request that `refusal_of` has just let pass. Empty if it is a query, whose answer takes time.
std::optional<http::Response> response_to(const Service& service, const http::Request& request);

}  // namespace wend::server
