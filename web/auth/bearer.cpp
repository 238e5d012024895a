// A token that never changes (RFC 6750).
#include "base/ascii.hpp"
#include "web/auth/authenticator.hpp"

namespace wend::web {
namespace {

class BearerAuthenticator final : public Authenticator {
 public:
  explicit BearerAuthenticator(const Login& login)
      : prefix_(url_prefix_of(login.url)), token_(ascii::trim(login.token)) {}

  [[nodiscard]] std::size_t match(std::string_view url) const override {
    return lies_below(url, prefix_) ? prefix_.size() : 0;
  }

  std::vector<Header> sign(const Ticket& /*ticket*/, Attempts& /*attempts*/) override {
    return {{"Authorization", "Bearer " + token_}};
  }

  bool should_repeat(const Ticket& /*ticket*/, const Attempts& /*attempts*/, Response& response,
                     Instant /*now*/) override {
    if (response.status == 401) response.error = "the server refused the token";
    return false;
  }

 private:
  std::string prefix_, token_;
};

}  // namespace

std::unique_ptr<Authenticator> bearer_authenticator(const Login& login) {
  return std::make_unique<BearerAuthenticator>(login);
}

}  // namespace wend::web
