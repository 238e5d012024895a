#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// What wend is called in User-Agent and robots.txt.
inline constexpr std::string_view product_token = "wend";

std::string user_agent(std::string_view contact);

std::string_view accept_header(const Ticket& ticket);

/// The headers of one attempt at a request as libcurl takes them, but for User-Agent and the cache's conditions.
/// Call it once for each attempt, when that leaves: a proof of a login is good only once, and not for long.
std::vector<std::string> header_lines(const Ticket& ticket, std::string_view contact);

/// Fails unless every credential and login can be used. The message never holds a secret.
Result<> check_credentials(const Policy& policy);

/// The headers of the ticket's policy that are for its origin. robots.txt is asked for without any.
std::vector<Header> credentials_for(const Ticket& ticket);

/// Whether the request says who asks. Its response must then reach no other query, and no cache.
bool is_authenticated(const Ticket& ticket);

}  // namespace wend::web
