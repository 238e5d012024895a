#pragma once

#include <string>
#include <string_view>

#include "web/auth/crypto.hpp"

namespace wend::web {

/// The request that a DPoP proof is good for.
struct ProofClaims {
  std::string_view method;
  std::string_view url;    ///< Its query is left out of the proof.
  std::string_view token;  ///< Empty in the request for a token.
  std::string_view nonce;  ///< Empty unless the server has given one.
};

/// A proof (RFC 9449) that the sender of one request holds the key that its token is bound to. No two are equal.
std::string dpop_proof(const SigningKey& key, const ProofClaims& claims);

}  // namespace wend::web
