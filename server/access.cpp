#include "server/access.hpp"

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "base/base64.hpp"
#include "web/address.hpp"
#include "web/url.hpp"

namespace wend::server {
namespace {

using http::Response;
using http::Status;

std::array<unsigned char, SHA256_DIGEST_LENGTH> digest_of(std::string_view text) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data());
  return digest;
}

bool is_listed(const std::vector<std::string>& list, std::string_view lower_case) {
  return std::ranges::any_of(list, [&](const std::string& entry) { return ascii::to_lower(entry) == lower_case; });
}

/// Only a name in the DNS can be pointed at this machine by a stranger.
bool is_own_host(const Settings& settings, std::string_view host) {
  const auto url = web::url_of("http://" + std::string(host));
  if (!url) return host.empty();
  const std::string_view name = web::host_of(*url);
  return name == "localhost" || is_listed(settings.host_names, name) || web::Address::parse(name);
}

bool is_allowed_origin(const Settings& settings, std::string_view origin) {
  return !origin.empty() &&
         (is_listed(settings.cors_origins, "*") || is_listed(settings.cors_origins, ascii::to_lower(origin)));
}

bool is_from_elsewhere(const http::Request& request) {
  // Browsers send this with images and links too, which have no Origin.
  if (const std::string site = request.field("sec-fetch-site"); !site.empty()) {
    return site != "same-origin" && site != "none";
  }
  const std::string origin = request.field("origin");
  return !origin.empty() && !origin.ends_with("://" + request.field("host"));
}

std::string token_in(const http::Request& request) {
  const std::string authorization = request.field("authorization");
  const std::vector<std::string_view> words = web::split_field(authorization, ' ');
  if (words.size() != 2) return "";
  const std::string scheme = ascii::to_lower(words[0]);
  if (scheme == "bearer") return std::string(words[1]);
  const std::string user_and_password = scheme == "basic" ? from_base64(words[1]).value_or("") : "";
  return user_and_password.substr(user_and_password.find(':') + 1);
}

}  // namespace

const NamedClient* client_with_token(const Settings& settings, std::string_view token) {
  static const NamedClient unnamed;
  if (!settings.needs_token()) return &unnamed;
  // Comparing digests takes the same time however much of the token is right, and however long it is.
  const auto given = digest_of(token);
  const auto fits = [&](const std::string& known) {
    return !known.empty() && CRYPTO_memcmp(given.data(), digest_of(known).data(), given.size()) == 0;
  };
  const auto named = std::ranges::find_if(settings.clients, fits, &NamedClient::token);
  if (named != settings.clients.end()) return &*named;
  return fits(settings.token) ? &unnamed : nullptr;
}

const NamedClient* client_of(const Settings& settings, const http::Request& request) {
  return client_with_token(settings, token_in(request));
}

std::optional<Response> check_origin(const Settings& settings, const http::Request& request, bool is_query) {
  if (settings.needs_token()) return std::nullopt;
  if (!is_own_host(settings, request.field("host"))) {
    return Response::text(Status::forbidden,
                          "a daemon without a token answers only as localhost, by address, or under its host_names");
  }
  if (is_query && is_from_elsewhere(request) && !is_allowed_origin(settings, request.field("origin"))) {
    return Response::text(Status::forbidden, "pages of other origins may query only if they are in cors_origins");
  }
  return std::nullopt;
}

Response token_refusal() {
  return Response::text(Status::unauthorized, "the token is missing or wrong; send it as 'Authorization: Bearer TOKEN'",
                        {{"WWW-Authenticate", R"(Bearer realm="wend")"}});
}

http::Fields cors_fields(const Settings& settings, const http::Request& request) {
  const std::string origin = request.field("origin");
  if (!is_allowed_origin(settings, origin)) return {};
  http::Fields fields = {{"Access-Control-Allow-Origin", is_listed(settings.cors_origins, "*") ? "*" : origin},
                         {"Access-Control-Expose-Headers", "*"},
                         {"Vary", "Origin"}};
  if (request.method == "OPTIONS") {
    fields.push_back({"Access-Control-Allow-Methods", "GET, HEAD, POST, DELETE"});
    fields.push_back({"Access-Control-Allow-Headers", "Authorization, *"});
    fields.push_back({"Access-Control-Max-Age", "600"});
  }
  return fields;
}

}  // namespace wend::server
