#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"

namespace wend::web {

/// One way to log in: a user's password, a bearer token, or the client credentials of a Solid WebID.
struct Login {
  // A password or a token.
  std::string url;  ///< It is sent to this URL and to those below it, as the query spells them.
  std::string user, password;
  std::string scheme;  ///< For a password: "basic", "digest", or empty for whichever the server takes.
  std::string token;

  // Solid-OIDC.
  std::string webid;
  std::string issuer;  ///< Empty for the one that the WebID's profile names.
  std::string client_id, client_secret;
  std::vector<std::string> origins;  ///< Get the token too, besides those of the WebID and of its storages.

  bool operator==(const Login&) const = default;
};

/// Fails unless every login can be used. The message never holds a secret.
Result<> check_logins(const std::vector<Login>& logins);

/// The URL without its query, as `url_of` spells it. `iri` must be an http or https IRI.
std::string url_prefix_of(std::string_view iri);

/// Whether the URL is the prefix itself, or lies below it.
bool lies_below(std::string_view url, std::string_view prefix);

}  // namespace wend::web
