#pragma once

#include <optional>
#include <string>

#include "server/http/message.hpp"

namespace wend::server {

/// The SPARQL 1.1 Service Description of the endpoint at `url`, for a request without parameters whose Accept header
/// names a syntax of RDF. Any other is better told that it lacks a query.
std::optional<http::Response> describe_service(const http::Request& request, const std::string& url);

}  // namespace wend::server
