#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "web/auth/challenge.hpp"

namespace wend::web {

/// Answers one Digest challenge (RFC 7616), as often as the server lets its nonce be used.
class DigestChallenge {
 public:
  /// Empty unless it is a Digest challenge with an algorithm and a quality of protection that wend knows.
  static std::optional<DigestChallenge> from(const Challenge& challenge);

  struct Use {
    std::string_view user, password;
    std::string_view method, target, body;  ///< `target` is the path and query of the request.
    std::string_view client_nonce;
  };
  /// The value of Authorization. Each call counts as one more use of the nonce.
  std::string answer(const Use& use);

  /// The server has refused an earlier nonce only, and not the password.
  [[nodiscard]] bool stale() const;

 private:
  [[nodiscard]] std::string hex_hash(std::string_view text) const;

  Challenge challenge_;
  const char* hash_ = nullptr;  ///< OpenSSL's name for it.
  bool per_session_ = false;
  std::string_view qop_;  ///< Empty for the older form of RFC 2069.
  std::uint32_t uses_ = 0;
};

}  // namespace wend::web
