#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "web/exchange.hpp"

namespace wend::web {

/// One way to log in that a server offers in WWW-Authenticate (RFC 9110, section 11).
struct Challenge {
  std::string scheme;              ///< In lower case.
  std::vector<Header> parameters;  ///< With their names in lower case.

  /// Empty if there is none.
  [[nodiscard]] std::string parameter(std::string_view name) const;
};

/// In the server's order.
std::vector<Challenge> challenges_in(const std::vector<Header>& headers);

}  // namespace wend::web
