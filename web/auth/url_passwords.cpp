#include "web/auth/url_passwords.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "web/percent.hpp"
#include "web/url.hpp"

namespace wend::web {
namespace {

/// Where the parts of a URL with a user lie in a text.
struct UrlWithUser {
  std::size_t start = 0;  ///< Of the scheme.
  std::size_t user = 0;
  std::size_t host = 0;  ///< Just past the "@".
};

std::vector<UrlWithUser> urls_with_users(std::string_view text) {
  std::vector<UrlWithUser> found;
  for (std::size_t mark = text.find("://"); mark != std::string_view::npos; mark = text.find("://", mark + 3)) {
    const auto follows = [&](std::string_view scheme) {
      return mark >= scheme.size() &&
             ascii::equals_in_any_case(text.substr(mark - scheme.size(), scheme.size()), scheme);
    };
    const std::size_t scheme_size = follows("https") ? 5 : follows("http") ? 4 : 0;
    if (scheme_size == 0) continue;
    const std::size_t user = mark + 3;
    const std::string_view authority = text.substr(user, text.find_first_of("/?#<>\" \t\r\n", user) - user);
    if (const std::size_t at = authority.rfind('@'); at != std::string_view::npos) {
      found.push_back({mark - scheme_size, user, user + at + 1});
    }
  }
  return found;
}

}  // namespace

std::string without_passwords(std::string_view text) {
  std::string clean;
  std::size_t copied = 0;
  for (const UrlWithUser& url : urls_with_users(text)) {
    clean += text.substr(copied, url.user - copied);
    copied = url.host;
  }
  return clean.append(text.substr(copied));
}

Result<> add_logins_from_urls(std::string_view text, std::vector<Login>& logins) {
  std::vector<Login> for_origins;
  const auto login_for = [&](const std::string& url) {
    return std::ranges::find_if(logins, [&](const Login& login) { return url_prefix_of(login.url) == url; });
  };
  for (const UrlWithUser& place : urls_with_users(text)) {
    const std::string_view written = text.substr(place.user, place.host - 1 - place.user);
    const std::size_t colon = std::min(written.find(':'), written.size());
    const std::size_t end = text.find_first_of("<>\" \t\r\n", place.host);
    Login login{.url = url_prefix_of(text.substr(place.start, end - place.start)),
                .user = percent_decoded(written.substr(0, colon)),
                .password = percent_decoded(written.substr(std::min(colon + 1, written.size())))};
    if (login.url.empty() || (login.user.empty() && login.password.empty())) continue;
    if (const auto given = login_for(login.url); given != logins.end()) {
      if (given->user == login.user && given->password == login.password) continue;
      return failure("two different logins are given for " + login.url);
    }
    logins.push_back(login);
    login.url = std::string(origin_of(login.url)) + "/";
    for_origins.push_back(std::move(login));
  }
  for (Login& login : for_origins) {
    if (login_for(login.url) == logins.end()) logins.push_back(std::move(login));
  }
  return {};
}

}  // namespace wend::web
