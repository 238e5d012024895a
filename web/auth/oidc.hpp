#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "web/exchange.hpp"

/// Reads the three documents that a Solid-OIDC login takes. No error holds a token or a secret.
namespace wend::web {

/// What a WebID's profile says about that WebID.
struct WebIdProfile {
  std::vector<std::string> issuers;
  std::vector<std::string> storages;  ///< As `url_of` spells them.
};

/// `url` is where the response came from.
Result<WebIdProfile> read_webid_profile(const Response& response, std::string_view url, std::string_view webid);

/// The one issuer of a profile. With several, wend does not guess which of them the secret belongs to.
Result<std::string> sole_issuer(const WebIdProfile& profile);

std::string openid_configuration_url(std::string_view issuer);

/// The token endpoint that the issuer's configuration names.
Result<std::string> read_token_endpoint(const Response& response, std::string_view issuer);

struct AccessToken {
  std::string value;
  std::chrono::seconds lifetime{};
};

Result<AccessToken> read_access_token(const Response& response);

}  // namespace wend::web
