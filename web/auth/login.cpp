#include "web/auth/login.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "web/fields.hpp"
#include "web/limits.hpp"
#include "web/url.hpp"

namespace wend::web {
namespace {

Result<> check_solid_login(const Login& login) {
  if (!url_of(login.webid)) return failure("'webid' must be an http or https IRI");
  if (!login.issuer.empty() && !url_of(login.issuer)) return failure("'issuer' must be an http or https URL");
  if (login.client_id.empty() || login.client_secret.empty()) {
    return failure("a 'webid' needs 'client_id' and 'client_secret'");
  }
  if (!login.url.empty()) return failure("a 'webid' takes 'origins', and no 'url'");
  const auto is_origin = [](const std::string& text) {
    const auto url = url_of(text);
    return url && url->size() == origin_of(*url).size() + 1;
  };
  if (!std::ranges::all_of(login.origins, is_origin)) {
    return failure("each of 'origins' must be a scheme and a host without a path, such as https://pod.example");
  }
  return {};
}

Result<> check_login(const Login& login) {
  const bool has_password = !login.user.empty() || !login.password.empty();
  const bool is_solid = !login.webid.empty() || !login.client_id.empty() || !login.client_secret.empty() ||
                        !login.issuer.empty() || !login.origins.empty();
  if (int{has_password} + int{!login.token.empty()} + int{is_solid} != 1) {
    return failure("give either 'user' and 'password', or 'token', or 'webid', 'client_id' and 'client_secret'");
  }
  const std::string scheme = ascii::to_lower(login.scheme);
  if (!scheme.empty() && (!has_password || (scheme != "basic" && scheme != "digest"))) {
    return failure("'scheme' goes with a password, and must be basic or digest");
  }
  if (is_solid) return check_solid_login(login);
  if (!url_of(login.url)) return failure("'url' must be an http or https URL");
  if (!fits_in_field(login.user) || !fits_in_field(login.token)) {
    return failure("the user or the token holds a control character");
  }
  if (login.user.find(':') != std::string::npos) return failure("HTTP allows no colon in the name of a user");
  return {};
}

}  // namespace

Result<> check_logins(const std::vector<Login>& logins) {
  if (logins.size() > limits::logins)
    return failure("there are more than " + std::to_string(limits::logins) + " logins");
  for (std::size_t i = 0; i < logins.size(); ++i) {
    if (const Result<> checked = check_login(logins[i]); !checked) {
      return failure("login " + std::to_string(i + 1) + ": " + checked.error().message);
    }
  }
  return {};
}

std::string url_prefix_of(std::string_view iri) { return url_of(iri.substr(0, iri.find('?'))).value_or(""); }

bool lies_below(std::string_view url, std::string_view prefix) {
  if (prefix.empty() || !url.starts_with(prefix)) return false;
  return prefix.ends_with('/') || url.size() == prefix.size() || url[prefix.size()] == '/' || url[prefix.size()] == '?';
}

}  // namespace wend::web
