#include "web/auth/oidc.hpp"

#include <algorithm>
#include <boost/json/parse.hpp>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "rdf/reader.hpp"
#include "web/fields.hpp"
#include "web/limits.hpp"

namespace wend::web {
namespace {

constexpr std::string_view oidc_issuer = "http://www.w3.org/ns/solid/terms#oidcIssuer";
constexpr std::string_view pim_storage = "http://www.w3.org/ns/pim/space#storage";

bool is_success(const Response& response) {
  return response.outcome == Outcome::answered && response.status / 100 == 2;
}

std::string why_unusable(const Response& response) {
  if (response.outcome == Outcome::not_rdf) return "it is not RDF";
  return response.outcome == Outcome::answered ? "HTTP status " + std::to_string(response.status) : response.error;
}

/// Empty if the body is anything else.
boost::json::object json_object_in(const Response& response) {
  boost::json::error_code error;
  boost::json::value json = boost::json::parse(response.body, error);
  return json.is_object() ? std::move(json.get_object()) : boost::json::object();
}

std::string string_member(const boost::json::object& object, std::string_view name) {
  const boost::json::value* member = object.if_contains(name);
  return member != nullptr && member->is_string() ? std::string(member->get_string()) : "";
}

std::string without_last_slash(std::string_view iri) {
  std::string url = url_of(iri).value_or("");
  if (url.ends_with('/')) url.pop_back();
  return url;
}

}  // namespace

Result<WebIdProfile> read_webid_profile(const Response& response, std::string_view url, std::string_view webid) {
  if (!is_success(response)) return failure("its profile cannot be read: " + why_unusable(response));
  WebIdProfile profile;
  const rdf::Source source{.bytes = response.body,
                           .base = url,
                           .media_type = response.content_type,
                           .name = url,
                           .max_size = limits::login_document_bytes};
  rdf::read(source, [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
    if (!subject.is_iri() || subject.value != webid || !object.is_iri()) return;
    const auto target = url_of(object.value);
    if (!target) return;
    if (predicate.value == pim_storage) profile.storages.push_back(*target);
    if (predicate.value == oidc_issuer && std::ranges::count(profile.issuers, *target) == 0) {
      profile.issuers.push_back(*target);
    }
  });
  return profile;
}

Result<std::string> sole_issuer(const WebIdProfile& profile) {
  if (profile.issuers.size() == 1) return profile.issuers.front();
  return failure(profile.issuers.empty() ? "its profile names no solid:oidcIssuer for it"
                                         : "its profile names several issuers; say which one gave the credentials");
}

std::string openid_configuration_url(std::string_view issuer) {
  return without_last_slash(issuer) + "/.well-known/openid-configuration";
}

Result<std::string> read_token_endpoint(const Response& response, std::string_view issuer) {
  const std::string place = openid_configuration_url(issuer);
  if (!is_success(response)) return failure(place + " cannot be read: " + why_unusable(response));
  const boost::json::object configuration = json_object_in(response);
  auto endpoint = url_of(string_member(configuration, "token_endpoint"));
  if (!endpoint) return failure(place + " names no token endpoint");
  // OpenID Connect Discovery 1.0, section 4.3.
  if (without_last_slash(string_member(configuration, "issuer")) != without_last_slash(issuer)) {
    return failure(place + " describes another issuer");
  }
  if (place.starts_with("https:") && !endpoint->starts_with("https:")) {
    return failure(place + " names a token endpoint without TLS");
  }
  return std::move(*endpoint);
}

Result<AccessToken> read_access_token(const Response& response) {
  const boost::json::object answer = json_object_in(response);
  if (!is_success(response)) {
    // Only the code is quoted: a description may echo what was sent.
    const std::string code = string_member(answer, "error");
    if (code == "invalid_client") return failure("the issuer refused the client's id or secret");
    return failure("the issuer gave no token: " +
                   (code.empty() ? why_unusable(response) : printable(code.substr(0, 40))));
  }
  AccessToken token{string_member(answer, "access_token"), limits::assumed_token_lifetime};
  if (token.value.empty() || !fits_in_field(token.value)) return failure("the issuer's answer holds no usable token");
  // Any origin that got a plain bearer token could use it in the user's name.
  if (!ascii::equals_in_any_case(string_member(answer, "token_type"), "DPoP")) {
    return failure("the issuer gave a token that is not bound to a DPoP key");
  }
  if (const boost::json::value* seconds = answer.if_contains("expires_in");
      seconds != nullptr && seconds->is_number()) {
    token.lifetime =
        std::chrono::seconds(static_cast<std::int64_t>(std::clamp(seconds->to_number<double>(), 1.0, 1e6)));
  }
  return token;
}

}  // namespace wend::web
