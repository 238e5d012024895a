#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "web/ticket.hpp"

namespace wend::web {

/// What an authenticator remembers of one request from one attempt to the next.
struct Attempts {
  std::uint32_t generation = 0;  ///< Of the challenge or token that signed the last attempt. 0 if it was not signed.
  unsigned repeats = 0;          ///< How often the authenticator has had the request sent again.
};

/// A request that logging in takes, such as the one for a token.
struct LoginRequest {
  Request request;
  /// Its own headers for each attempt. May be empty.
  std::function<std::vector<Header>(const Ticket&)> sign;
};

/// Signs each attempt at a request with one `Login`, and may answer a 401. It lasts from query to query, belongs to
/// the fetcher's thread, and sends nothing itself: `LoginGate` does that for it.
class Authenticator {
 public:
  virtual ~Authenticator() = default;

  /// The length of the URL's prefix that the login is for; 0 if it is not for this URL. Of several logins, the one with
  /// the longest prefix signs.
  [[nodiscard]] virtual std::size_t match(std::string_view url) const = 0;
  /// The headers for an attempt that leaves now.
  virtual std::vector<Header> sign(const Ticket& ticket, Attempts& attempts) = 0;
  /// Whether the request should be sent again. If not, it may explain a refusal in the response's `error`.
  virtual bool should_repeat(const Ticket& ticket, const Attempts& attempts, Response& response, Instant now) = 0;

  // For authenticators that need requests of their own, such as the one for a token.

  /// Whether a request for the URL has to wait for the response to `next_request`.
  [[nodiscard]] virtual bool holds_back(std::string_view /*url*/, Instant /*now*/) const { return false; }
  /// What to fetch now for the sake of this URL. It is not asked again until `learn` has had the response.
  virtual std::optional<LoginRequest> next_request(std::string_view /*url*/, Instant /*now*/) { return std::nullopt; }
  /// Fails if the response ends the attempt to log in.
  virtual Result<> learn(const Response& /*response*/, Instant /*now*/) { return {}; }
};

// Each takes a login that `check_logins` accepts.
std::unique_ptr<Authenticator> bearer_authenticator(const Login& login);
std::unique_ptr<Authenticator> password_authenticator(const Login& login);
std::unique_ptr<Authenticator> solid_authenticator(const Login& login);

inline std::string_view method_of(const Request& request) { return request.form.empty() ? "GET" : "POST"; }

}  // namespace wend::web
