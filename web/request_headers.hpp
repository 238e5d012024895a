#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rdf/result.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// What wend is called in User-Agent and robots.txt.
inline constexpr std::string_view product_token = "wend";

/// Fails if the contact cannot stand in a header.
Result<std::string> user_agent(std::string_view contact);

std::string_view accept_header(const Ticket& ticket);

/// Fails unless every credential can be sent. The message never holds a header's value.
Result<> check_credentials(const std::vector<Credential>& credentials);

/// The headers of the ticket's policy that are for its origin. robots.txt is asked for without any.
std::vector<Header> credentials_for(const Ticket& ticket);

}  // namespace wend::web
