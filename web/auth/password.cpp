// A user's password, sent as Basic (RFC 7617) or as Digest (RFC 7616).
#include <algorithm>

#include "base/ascii.hpp"
#include "base/base64.hpp"
#include "base/text.hpp"
#include "web/auth/authenticator.hpp"
#include "web/auth/crypto.hpp"
#include "web/auth/digest.hpp"
#include "web/limits.hpp"

namespace wend::web {
namespace {

/// Basic shows the password to whoever can read the connection. So over plain http the first request goes without it,
/// which gives a server that knows Digest the chance to say so.
class PasswordAuthenticator final : public Authenticator {
 public:
  explicit PasswordAuthenticator(const Login& login)
      : prefix_(url_prefix_of(login.url)),
        user_(login.user),
        password_(login.password),
        scheme_(ascii::to_lower(login.scheme)),
        sends_basic_(scheme_ == "basic") {}

  [[nodiscard]] std::size_t match(std::string_view url) const override {
    return lies_below(url, prefix_) ? prefix_.size() : 0;
  }

  std::vector<Header> sign(const Ticket& ticket, Attempts& attempts) override {
    if (digest_) {
      attempts.generation = digest_generation;
      const std::string_view target = std::string_view(ticket.located).substr(origin_of(ticket.located).size());
      return {{"Authorization", digest_->answer({user_, password_, method_of(ticket.request), target,
                                                 ticket.request.form, random_word()})}};
    }
    if (!sends_basic_ && !(scheme_.empty() && ticket.located.starts_with("https:"))) return {};
    attempts.generation = basic_generation;
    return {{"Authorization", "Basic " + to_base64(user_ + ":" + password_)}};
  }

  bool should_repeat(const Ticket& ticket, const Attempts& attempts, Response& response, Instant /*now*/) override {
    const auto challenges = response.status == 401 ? challenges_in(response.headers) : std::vector<Challenge>();
    const auto offers = [&](std::string_view scheme) {
      return std::ranges::find(challenges, scheme, &Challenge::scheme) != challenges.end();
    };
    const bool may_repeat = attempts.repeats < limits::login_repeats;
    if (offers("digest") && scheme_ != "basic") {
      if (!adopt_digest(challenges)) {
        response.error = "the server asks for a kind of Digest authentication that wend does not know";
        return false;
      }
      // A nonce that other requests have used may be refused without the word "stale".
      const bool password_untried = attempts.generation != digest_generation || attempts.repeats == 0;
      if (may_repeat && (password_untried || digest_->stale())) return true;
    } else if (may_repeat && scheme_.empty() && attempts.generation != basic_generation) {
      // An endpoint may show a stranger less, and never ask who it is.
      const bool wanted = response.status == 401 || response.status == 403 ||
                          (ticket.request.purpose == Purpose::endpoint && response.status != 0);
      if (offers("basic")) digest_.reset();
      if (wanted && (attempts.generation == 0 || offers("basic"))) {
        sends_basic_ = true;
        return true;
      }
    }
    if (response.status != 401) return false;
    const bool other_scheme = !scheme_.empty() && !challenges.empty() && !offers(scheme_);
    response.error = other_scheme ? "the server does not offer " + scheme_ + " authentication"
                                  : "the server refused the password of " + printable(user_);
    return false;
  }

 private:
  static constexpr std::uint32_t basic_generation = 1, digest_generation = 2;

  bool adopt_digest(const std::vector<Challenge>& challenges) {
    for (const Challenge& challenge : challenges) {
      if (auto digest = DigestChallenge::from(challenge)) {
        digest_ = std::make_unique<DigestChallenge>(std::move(*digest));
        return true;
      }
    }
    return false;
  }

  std::string prefix_, user_, password_, scheme_;
  bool sends_basic_;
  std::unique_ptr<DigestChallenge> digest_;  ///< The latest, once the server has asked for Digest.
};

}  // namespace

std::unique_ptr<Authenticator> password_authenticator(const Login& login) {
  return std::make_unique<PasswordAuthenticator>(login);
}

}  // namespace wend::web
