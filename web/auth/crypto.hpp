#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct evp_pkey_st;

/// What logging in needs of OpenSSL.
namespace wend::web {

/// The raw hash by OpenSSL's algorithm of that name. Empty if this OpenSSL lacks it.
std::string hash_bytes(const char* algorithm, std::string_view text);

/// Base64 for URLs, without padding (RFC 7515, section 2).
std::string to_base64url(std::string_view bytes);

/// 144 unpredictable bits, as base64url.
std::string random_word();

/// A new key pair on the curve P-256. It lives in memory only.
class SigningKey {
 public:
  static std::optional<SigningKey> generate();

  /// The public key, as a JSON Web Key.
  [[nodiscard]] const std::string& jwk() const { return jwk_; }
  /// The ES256 signature: r and s, of 32 bytes each. Empty if OpenSSL fails.
  [[nodiscard]] std::string sign(std::string_view text) const;

 private:
  std::shared_ptr<evp_pkey_st> key_;
  std::string jwk_;
};

}  // namespace wend::web
