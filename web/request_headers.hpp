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

/// The headers of a request as libcurl takes them, but for User-Agent and the cache's conditions.
std::vector<std::string> header_lines(const Ticket& ticket, std::string_view contact);

/// Fails unless every credential can be sent. The message never holds a header's value.
Result<> check_credentials(const std::vector<Credential>& credentials);

/// The headers of the ticket's policy that are for its origin. robots.txt is asked for without any.
std::vector<Header> credentials_for(const Ticket& ticket);

}  // namespace wend::web
