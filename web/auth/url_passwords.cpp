#include "web/auth/url_passwords.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "base/ascii.hpp"
#include "web/limits.hpp"
#include "web/percent.hpp"
#include "web/url.hpp"

namespace wend::web {
namespace {

/// What ends a URL that stands within a text.
constexpr std::string_view url_delimiters = "<>\" \t\r\n";

/// The size of the "http://" or "https://" that the text ends with; 0 if it is neither.
std::size_t trailing_scheme_size(std::string_view text) {
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (text.size() >= scheme.size() && ascii::equals_in_any_case(text.substr(text.size() - scheme.size()), scheme)) {
      return scheme.size();
    }
  }
  return 0;
}

/// Takes "user:password@" out of a URL, and gives it as a login without a `url`.
std::optional<Login> cut_user(std::string& url) {
  const std::size_t start = url.find("://") + 3;
  if (trailing_scheme_size(std::string_view(url).substr(0, start)) != start) return std::nullopt;
  const std::size_t at = url.substr(0, url.find_first_of("/?#", start)).rfind('@');
  if (at == std::string::npos) return std::nullopt;
  const std::string written = url.substr(start, at - start);
  url.erase(start, written.size() + 1);
  if (written.empty() || written == ":") return std::nullopt;
  const std::size_t colon = written.find(':');
  return Login{.user = percent_decoded(written.substr(0, colon)),
               .password = colon == std::string::npos ? "" : percent_decoded(written.substr(colon + 1))};
}

/// The text, after `change` has had each URL that names a user.
template <class Change>
std::string with_changed_urls(std::string_view text, const Change& change) {
  std::string changed;
  std::size_t copied = 0;
  for (std::size_t mark = text.find("://"); mark != std::string_view::npos; mark = text.find("://", mark + 3)) {
    const std::size_t authority = mark + 3;
    const std::size_t scheme_size = trailing_scheme_size(text.substr(copied, authority - copied));
    const std::size_t path = std::min(text.find_first_of("/?#<>\" \t\r\n", authority), text.size());
    if (scheme_size == 0 || text.substr(authority, path - authority).find('@') == std::string_view::npos) continue;
    const std::size_t start = authority - scheme_size;
    changed.append(text.substr(copied, start - copied)).append(change(text.substr(start), path - start));
    copied = path;
  }
  return changed.append(text.substr(copied));
}

}  // namespace

std::string without_passwords(std::string_view text) {
  return with_changed_urls(text, [](std::string_view from_url, std::size_t origin_size) {
    std::string origin(from_url.substr(0, origin_size));
    cut_user(origin);
    return origin;
  });
}

void UrlLogins::take(std::string& url, std::string_view stands_for) {
  std::optional<Login> login = cut_user(url);
  if (!login) return;
  login->url = url_prefix_of(stands_for.empty() ? url : stands_for);
  if (!login->url.empty()) taken_.push_back(std::move(*login));
}

void UrlLogins::take_all(std::string& text) {
  constexpr std::size_t longest_url = 8192;
  if (text.find("://") == std::string::npos) return;
  text = with_changed_urls(text, [this](std::string_view from_url, std::size_t origin_size) {
    const std::string_view bounded = from_url.substr(0, origin_size + longest_url);
    std::string url(bounded.substr(0, bounded.find_first_of(url_delimiters)));
    take(url);
    return without_passwords(from_url.substr(0, origin_size));
  });
}

void UrlLogins::offer(std::string iri) {
  std::optional<Login> login = cut_user(iri);
  if (!login || login->password.empty()) return;
  login->url = url_prefix_of(iri);
  if (check_logins({*login})) offered_.push_back(std::move(*login));
}

Result<> UrlLogins::add_to(std::vector<Login>& logins) const {
  std::map<std::string, Login> by_url;
  for (const Login& login : taken_) {
    if (by_url.try_emplace(login.url, login).first->second != login) {
      return failure("two different passwords are given for " + login.url);
    }
  }
  // What the user wrote into a URL goes before a login from a file.
  const auto own = static_cast<std::ptrdiff_t>(logins.size());
  for (const auto& [url, login] : by_url) logins.push_back(login);
  std::rotate(logins.begin(), logins.begin() + own, logins.end());

  const auto add_if_room = [&](const Login& login) {
    if (logins.size() < limits::logins && by_url.try_emplace(login.url, login).second) logins.push_back(login);
  };
  std::ranges::for_each(offered_, add_if_room);
  for (const auto* list : {&taken_, &offered_}) {
    for (Login login : *list) {
      login.url = std::string(origin_of(login.url)) + "/";
      add_if_room(login);
    }
  }
  return {};
}

}  // namespace wend::web
