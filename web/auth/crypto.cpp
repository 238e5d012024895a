#include "web/auth/crypto.hpp"

#include <fmt/core.h>
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/rand.h>

#include <algorithm>
#include <array>
#include <random>

#include "base/base64.hpp"

namespace wend::web {
namespace {

constexpr int coordinate_bytes = 32;

template <class T>
using OpenSslPointer = std::unique_ptr<T, void (*)(T*)>;

unsigned char* writable_bytes(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

std::string padded_bytes(const BIGNUM* number) {
  std::string bytes(coordinate_bytes, '\0');
  BN_bn2binpad(number, writable_bytes(bytes), coordinate_bytes);
  return bytes;
}

std::string public_coordinate(const EVP_PKEY* key, const char* name) {
  BIGNUM* number = nullptr;
  if (EVP_PKEY_get_bn_param(key, name, &number) != 1) return "";
  const OpenSslPointer<BIGNUM> owned(number, BN_free);
  return to_base64url(padded_bytes(number));
}

}  // namespace

std::string hash_bytes(const char* algorithm, std::string_view text) {
  std::string hash(EVP_MAX_MD_SIZE, '\0');
  std::size_t size = 0;
  if (EVP_Q_digest(nullptr, algorithm, nullptr, text.data(), text.size(), writable_bytes(hash), &size) != 1) return "";
  hash.resize(size);
  return hash;
}

std::string to_base64url(std::string_view bytes) {
  std::string text = to_base64(bytes);
  std::ranges::replace(text, '+', '-');
  std::ranges::replace(text, '/', '_');
  std::erase(text, '=');
  return text;
}

std::string random_word() {
  std::string bytes(18, '\0');
  if (RAND_bytes(writable_bytes(bytes), static_cast<int>(bytes.size())) != 1) {
    std::random_device system;
    for (char& byte : bytes) byte = static_cast<char>(system());
  }
  return to_base64url(bytes);
}

std::optional<SigningKey> SigningKey::generate() {
  SigningKey made;
  made.key_.reset(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"), EVP_PKEY_free);
  if (!made.key_) return std::nullopt;
  made.jwk_ = fmt::format(R"({{"kty":"EC","crv":"P-256","x":"{}","y":"{}"}})",
                          public_coordinate(made.key_.get(), OSSL_PKEY_PARAM_EC_PUB_X),
                          public_coordinate(made.key_.get(), OSSL_PKEY_PARAM_EC_PUB_Y));
  return made;
}

std::string SigningKey::sign(std::string_view text) const {
  const OpenSslPointer<EVP_MD_CTX> context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  std::array<unsigned char, 128> der{};
  std::size_t size = der.size();
  if (!context || EVP_DigestSignInit(context.get(), nullptr, EVP_sha256(), nullptr, key_.get()) != 1 ||
      EVP_DigestSign(context.get(), der.data(), &size, reinterpret_cast<const unsigned char*>(text.data()),
                     text.size()) != 1) {
    return "";
  }
  const unsigned char* cursor = der.data();
  const OpenSslPointer<ECDSA_SIG> pair(d2i_ECDSA_SIG(nullptr, &cursor, static_cast<long>(size)), ECDSA_SIG_free);
  return pair ? padded_bytes(ECDSA_SIG_get0_r(pair.get())) + padded_bytes(ECDSA_SIG_get0_s(pair.get())) : "";
}

}  // namespace wend::web
