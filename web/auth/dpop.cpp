#include "web/auth/dpop.hpp"

#include <fmt/core.h>

#include <boost/json/object.hpp>
#include <boost/json/serialize.hpp>

#include "web/fields.hpp"

namespace wend::web {

std::string dpop_proof(const SigningKey& key, const ProofClaims& claims) {
  boost::json::object payload;
  payload["jti"] = random_word();
  payload["htm"] = claims.method;
  payload["htu"] = claims.url.substr(0, claims.url.find('?'));
  payload["iat"] = wall_time_now().time_since_epoch().count();
  if (!claims.token.empty()) payload["ath"] = to_base64url(hash_bytes("SHA256", claims.token));
  if (!claims.nonce.empty()) payload["nonce"] = claims.nonce;

  const std::string header = fmt::format(R"({{"typ":"dpop+jwt","alg":"ES256","jwk":{}}})", key.jwk());
  const std::string signed_part = to_base64url(header) + "." + to_base64url(boost::json::serialize(payload));
  return signed_part + "." + to_base64url(key.sign(signed_part));
}

}  // namespace wend::web
