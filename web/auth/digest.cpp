#include "web/auth/digest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "web/auth/crypto.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

std::string quoted_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

}  // namespace

std::optional<DigestChallenge> DigestChallenge::from(const Challenge& challenge) {
  static constexpr std::array<std::pair<std::string_view, const char*>, 4> hashes{
      {{"", "MD5"}, {"md5", "MD5"}, {"sha-256", "SHA256"}, {"sha-512-256", "SHA512-256"}}};
  constexpr std::string_view session_suffix = "-sess";
  // The parameters go back to the server in a header.
  const auto can_echo = [](const Header& parameter) { return fits_in_field(parameter.value); };
  if (challenge.scheme != "digest" || !std::ranges::all_of(challenge.parameters, can_echo)) return std::nullopt;

  DigestChallenge digest;
  digest.challenge_ = challenge;
  std::string algorithm = ascii::to_lower(challenge.parameter("algorithm"));
  digest.per_session_ = algorithm.ends_with(session_suffix);
  if (digest.per_session_) algorithm.resize(algorithm.size() - session_suffix.size());
  for (const auto& [name, hash] : hashes) {
    if (name == algorithm) digest.hash_ = hash;
  }
  const std::string offered = ascii::to_lower(challenge.parameter("qop"));
  for (const std::string_view qop : split_field(offered, ',')) {
    if (qop == "auth") digest.qop_ = "auth";
    if (qop == "auth-int" && digest.qop_.empty()) digest.qop_ = "auth-int";
  }
  if (digest.hash_ == nullptr || (!offered.empty() && digest.qop_.empty())) return std::nullopt;
  return digest;
}

bool DigestChallenge::stale() const { return ascii::equals_in_any_case(challenge_.parameter("stale"), "true"); }

std::string DigestChallenge::hex_hash(std::string_view text) const {
  std::string hex;
  for (const char byte : hash_bytes(hash_, text)) ascii::append_hex(hex, byte);
  return ascii::to_lower(hex);
}

std::string DigestChallenge::answer(const Use& use) {
  const std::string realm = challenge_.parameter("realm"), nonce = challenge_.parameter("nonce");
  const std::string count = fmt::format("{:08x}", ++uses_);

  std::string secret = hex_hash(fmt::format("{}:{}:{}", use.user, realm, use.password));
  if (per_session_) secret = hex_hash(fmt::format("{}:{}:{}", secret, nonce, use.client_nonce));
  std::string request = fmt::format("{}:{}", use.method, use.target);
  if (qop_ == "auth-int") request += ":" + hex_hash(use.body);
  const std::string nonces = qop_.empty() ? nonce : fmt::format("{}:{}:{}:{}", nonce, count, use.client_nonce, qop_);
  const std::string response = hex_hash(fmt::format("{}:{}:{}", secret, nonces, hex_hash(request)));

  std::string header =
      fmt::format(R"(Digest username={}, realm={}, nonce={}, uri={}, response="{}")", quoted_string(use.user),
                  quoted_string(realm), quoted_string(nonce), quoted_string(use.target), response);
  if (const std::string name = challenge_.parameter("algorithm"); !name.empty()) header += ", algorithm=" + name;
  if (const std::string opaque = challenge_.parameter("opaque"); !opaque.empty()) {
    header += ", opaque=" + quoted_string(opaque);
  }
  if (!qop_.empty()) header += fmt::format(", qop={}, nc={}", qop_, count);
  if (!qop_.empty() || per_session_) header += ", cnonce=" + quoted_string(use.client_nonce);
  return header;
}

}  // namespace wend::web
