#include "server/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wend::server {

Result<> Settings::check() const {
  if (listen.empty() && http.empty()) return failure("'listen' and 'http' are both empty");
  if (tls_certificate.empty() != tls_key.empty()) {
    return failure("TLS needs both 'tls_certificate' and 'tls_key'");
  }
  if (!is_printable_token(token)) {
    return failure("'token' must be printable ASCII without spaces");
  }
  for (const auto& [name, value] : {std::pair<std::string_view, double>{"max_clients", max_clients},
                                    {"max_client_queries", max_client_queries},
                                    {"max_request_size", static_cast<double>(max_request_size)},
                                    {"request_timeout", request_timeout},
                                    {"idle_timeout", idle_timeout},
                                    {"send_timeout", send_timeout}}) {
    if (value <= 0) return failure(fmt::format("'{}' must be above 0", name));
  }
  for (const std::string& origin : cors_origins) {
    if (origin != "*" && (origin.find("://") == std::string::npos || std::ranges::count(origin, '/') != 2)) {
      return failure(fmt::format("'cors_origins' takes \"*\" or origins such as https://example.org, not {}", origin));
    }
  }
  return check_clients(clients, token);
}

}  // namespace wend::server
