// Solid-OIDC with client credentials: the profile names the issuer, the issuer gives a token that is bound to a key,
// and each attempt at a request carries the token with a fresh proof of that key.
#include <algorithm>
#include <utility>

#include "base/base64.hpp"
#include "base/lru.hpp"
#include "base/text.hpp"
#include "web/auth/authenticator.hpp"
#include "web/auth/dpop.hpp"
#include "web/auth/oidc.hpp"
#include "web/fields.hpp"
#include "web/form.hpp"
#include "web/limits.hpp"
#include "web/percent.hpp"
#include "web/redirects.hpp"

namespace wend::web {
namespace {

/// The URL without its query, with each segment of its path escaped as by JavaScript's `encodeURIComponent`. The
/// Community Solid Server accepts a proof only for that spelling, and other servers only for the one that was sent.
std::string respelled_for_proof(std::string_view url) {
  std::string respelled(origin_of(url));
  std::string_view path = url.substr(0, url.find('?')).substr(respelled.size());
  while (!path.empty()) {
    const std::optional<char> escaped = leading_escape(path);
    const char c = escaped.value_or(path.front());
    if (is_unreserved(c) || std::string_view("!*'()").find(c) != std::string_view::npos || (c == '/' && !escaped)) {
      respelled += c;
    } else {
      append_escape(respelled, c);
    }
    path.remove_prefix(escaped ? 3 : 1);
  }
  return respelled;
}

class SolidAuthenticator final : public Authenticator {
 public:
  explicit SolidAuthenticator(const Login& login) : login_(login), issuer_(login.issuer) {
    named_origins_.emplace_back(origin_of(url_prefix_of(login.webid)));
    for (const std::string& origin : login.origins) named_origins_.emplace_back(origin_of(url_prefix_of(origin)));
  }

  [[nodiscard]] std::size_t match(std::string_view url) const override {
    const std::string_view origin = origin_of(url);
    const auto is_here = [&](std::string_view other) { return origin_of(other) == origin; };
    if (std::ranges::none_of(named_origins_, is_here) && std::ranges::none_of(storages_, is_here)) return 0;
    // Where several WebIDs share a server, each signs for its own pod.
    std::size_t closest = static_cast<std::size_t>(std::ranges::mismatch(url, login_.webid).in1 - url.begin());
    closest = url.substr(0, closest).rfind('/') + 1;
    for (const std::string& storage : storages_) {
      if (lies_below(url, storage)) closest = std::max(closest, storage.size());
    }
    return std::max(closest, origin.size());
  }

  std::vector<Header> sign(const Ticket& ticket, Attempts& attempts) override {
    attempts.generation = token_.empty() ? 0 : generation_;
    if (token_.empty()) return {};
    const std::string url = attempts.repeats % 2 == 0 ? ticket.located : respelled_for_proof(ticket.located);
    return {{"Authorization", "DPoP " + token_}, proof_for(ticket, url, token_)};
  }

  bool should_repeat(const Ticket& ticket, const Attempts& attempts, Response& response, Instant now) override {
    const bool new_nonce = remember_nonce(ticket.request.url, response);
    // Some servers tell a stranger that a private resource does not exist.
    const bool may_be_hidden = attempts.generation == 0 && (response.status == 403 || response.status == 404);
    if (response.status != 401 && !may_be_hidden) return false;
    if (!has_token(now) && now < next_login_) {
      response.status = 401;
      response.error = failure_;
      return false;
    }
    if (attempts.repeats < limits::login_repeats) {
      if (new_nonce || attempts.generation != generation_ || !has_token(now)) return true;
      // Each spelling of the URL is tried with this token, and then with a new one, as the issuer may have ended this
      // early. A server that refuses every token causes only a few.
      const unsigned spellings = lies_below(ticket.located, respelled_for_proof(ticket.located)) ? 1 : 2;
      if (attempts.repeats + 1 == spellings && now >= next_replacement_) {
        next_replacement_ = now + limits::login_pause;
        renewal_ = expiry_ = now;
      }
      if (attempts.repeats + 1 < 2 * spellings) return true;
    }
    response.error = "the server refused the token of " + printable(login_.webid);
    return false;
  }

  [[nodiscard]] bool holds_back(std::string_view url, Instant now) const override {
    // Until the profile is read, any URL may lie in one of the WebID's storages.
    return !next_profile_ || (match(url) > 0 && !has_token(now) && now >= next_login_);
  }

  std::optional<LoginRequest> next_request(std::string_view url, Instant now) override {
    const bool wants_token = match(url) > 0 && now >= renewal_ && now >= next_login_;
    if (!next_profile_ || now >= *next_profile_ || (wants_token && issuer_.empty())) {
      return get(Step::profile, url_of(login_.webid).value_or(""), Purpose::document);
    }
    if (!wants_token) return std::nullopt;
    if (token_endpoint_.empty()) return get(Step::configuration, openid_configuration_url(issuer_), Purpose::context);

    step_ = Step::token;
    asked_ = token_endpoint_;
    if (!key_) key_ = SigningKey::generate();
    const auto sign_for_token = [this](const Ticket& ticket) -> std::vector<Header> {
      const std::string client = form_encoded(login_.client_id) + ":" + form_encoded(login_.client_secret);
      return {{"Authorization", "Basic " + to_base64(client)}, proof_for(ticket, ticket.located, "")};
    };
    return LoginRequest{
        {.url = asked_, .purpose = Purpose::context, .form = "grant_type=client_credentials&scope=webid"},
        sign_for_token};
  }

  Result<> learn(const Response& response, Instant now) override {
    if (follow_up(response)) return {};
    nonce_retries_ = 0;
    redirects_ = RedirectChain(limits::login_redirects);
    const Result<> learned = step_ == Step::profile         ? learn_profile(response, now)
                             : step_ == Step::configuration ? learn_configuration(response)
                                                            : learn_token(response, now);
    if (learned) return {};
    next_login_ = now + limits::login_pause;
    token_endpoint_.clear();
    if (!has_token(now)) token_.clear();
    failure_ = "cannot log in as " + printable(login_.webid) + ": " + learned.error().message;
    return failure(failure_);
  }

 private:
  enum class Step : std::uint8_t { profile, configuration, token };

  [[nodiscard]] bool has_token(Instant now) const { return !token_.empty() && now < expiry_; }

  LoginRequest get(Step step, const std::string& url, Purpose purpose) {
    const std::string redirected = std::exchange(redirect_, "");
    asked_ = step == step_ && !redirected.empty() ? redirected : url;
    step_ = step;
    return {{.url = asked_, .purpose = purpose}};
  }

  /// Whether the same step takes another request. The secret follows no redirect, and nothing leaves TLS.
  bool follow_up(const Response& response) {
    if (step_ == Step::token) {
      return nonce_retries_++ < limits::login_redirects && remember_nonce(asked_, response) &&
             response.status / 100 == 4;
    }
    if (!is_redirect(response)) return false;
    redirect_ = redirects_.follow_keeping_tls(asked_, response.location).value_or("");
    return !redirect_.empty();
  }

  Result<> learn_profile(const Response& response, Instant now) {
    const auto profile = read_webid_profile(response, asked_, login_.webid);
    next_profile_ = now + (profile ? limits::profile_lifetime : limits::login_pause);
    if (profile) storages_ = profile->storages;
    // A profile that only its owner may read does not keep the owner out.
    if (!issuer_.empty()) return {};
    return profile.and_then(sole_issuer).map([&](std::string&& issuer) { issuer_ = std::move(issuer); });
  }

  Result<> learn_configuration(const Response& response) {
    return read_token_endpoint(response, issuer_).map([&](std::string&& url) { token_endpoint_ = std::move(url); });
  }

  Result<> learn_token(const Response& response, Instant now) {
    return read_access_token(response).map([&](AccessToken&& token) {
      token_ = std::move(token.value);
      ++generation_;
      expiry_ = now + token.lifetime;
      renewal_ = expiry_ - std::min<Clock::duration>(limits::token_renewal, Clock::duration(token.lifetime) / 2);
    });
  }

  /// Whether the response brings a nonce for the next proofs (RFC 9449, sections 8 and 9).
  bool remember_nonce(std::string_view url, const Response& response) {
    const std::string nonce = field_value(response.headers, "dpop-nonce");
    if (!nonce.empty()) nonces_.put(std::string(origin_of(url)), nonce, nonce.size());
    return !nonce.empty();
  }

  Header proof_for(const Ticket& ticket, std::string_view url, std::string_view token) {
    const std::string* nonce = nonces_.find(origin_of(ticket.request.url));
    const ProofClaims claims{method_of(ticket.request), url, token, nonce == nullptr ? std::string_view() : *nonce};
    return {"DPoP", key_ ? dpop_proof(*key_, claims) : ""};
  }

  Login login_;
  std::vector<std::string> named_origins_, storages_;
  std::string issuer_, token_endpoint_;

  // The request of its own that is under way.
  Step step_ = Step::profile;
  std::string asked_, redirect_;
  RedirectChain redirects_{limits::login_redirects};
  unsigned nonce_retries_ = 0;

  std::optional<SigningKey> key_;
  std::string token_;
  std::uint32_t generation_ = 0;
  Lru<std::string> nonces_{limits::nonce_memory};  ///< By origin.

  std::optional<Instant> next_profile_;  ///< Empty until the profile has been asked for.
  Instant renewal_, expiry_, next_replacement_;
  Instant next_login_;  ///< After a failure, requests go unsigned until then: public documents need no login.
  std::string failure_;
};

}  // namespace

std::unique_ptr<Authenticator> solid_authenticator(const Login& login) {
  return std::make_unique<SolidAuthenticator>(login);
}

}  // namespace wend::web
