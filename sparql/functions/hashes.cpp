#include <fmt/core.h>
#include <openssl/evp.h>

#include <array>

#include "sparql/functions/functions.hpp"

namespace wend::sparql::functions {
namespace {

const EVP_MD* algorithm_of(Function function) {
  switch (function) {
    case Function::md5:
      return EVP_md5();
    case Function::sha1:
      return EVP_sha1();
    case Function::sha256:
      return EVP_sha256();
    case Function::sha384:
      return EVP_sha384();
    default:
      return EVP_sha512();
  }
}

}  // namespace

rdf::Term hash(Function function, rdf::TermView text) {
  if (!is_string(text) || !text.language.empty()) return {};
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
  unsigned size = 0;
  if (EVP_Digest(text.value.data(), text.value.size(), digest.data(), &size, algorithm_of(function), nullptr) != 1) {
    return {};
  }
  rdf::Term hex = rdf::Term::literal("");
  for (const unsigned char byte : std::span(digest).first(size)) {
    hex.value += fmt::format("{:02x}", byte);
  }
  return hex;
}

}  // namespace wend::sparql::functions
