#pragma once

#include <string>

#include "web/exchange.hpp"

/// What the body of an endpoint's error says. Each store has its own way to say it.
namespace wend::web {

/// The cause in one printable line. Empty if the body names none.
std::string error_message_of(const Response& response);

/// Whether the query ran out of time at the endpoint, so that sending it again would only cost that time again.
bool tells_of_time_out(const Response& response);

}  // namespace wend::web
