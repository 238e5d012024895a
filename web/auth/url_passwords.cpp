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

/// The size of the "http://" or "https://" that the text ends with; 0 if it is neither.
std::size_t trailing_scheme_size(std::string_view text) {
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (text.size() >= scheme.size() && ascii::equals_in_any_case(text.substr(text.size() - scheme.size()), scheme)) {
      return scheme.size();
    }
  }
  return 0;
}

/// Where the first http or https URL starts from `from` on; the text's size if there is none.
std::size_t next_url(std::string_view text, std::size_t from) {
  for (std::size_t mark = text.find("://", from); mark != std::string_view::npos; mark = text.find("://", mark + 3)) {
    if (const std::size_t size = trailing_scheme_size(text.substr(from, mark + 3 - from))) return mark + 3 - size;
  }
  return text.size();
}

/// The size of the "user:password@" in what follows a URL's "://".
std::size_t user_part_size(std::string_view rest) {
  constexpr std::string_view authority_ends = "/?#";
  std::string_view authority = rest.substr(0, rest.find_first_of(authority_ends));
  // A port that is no number is the start of a password in which the user has not escaped one of those characters.
  const std::size_t colon = authority.starts_with('[') ? std::string_view::npos : authority.find(':');
  if (colon != std::string_view::npos && !std::ranges::all_of(authority.substr(colon + 1), ascii::is_digit)) {
    authority = rest.substr(0, rest.find_first_of(authority_ends, rest.find('@')));
  }
  const std::size_t at = authority.rfind('@');
  return at == std::string_view::npos ? 0 : at + 1;
}

/// Takes "user:password@" out of a URL, and gives it as a login without a `url`.
std::optional<Login> cut_user(std::string& url) {
  if (url.empty() || next_url(url, 0) != 0) return std::nullopt;
  const std::size_t start = url.find("://") + 3;
  const std::size_t size = user_part_size(std::string_view(url).substr(start));
  if (size == 0) return std::nullopt;
  const std::string written = url.substr(start, size - 1);
  url.erase(start, size);
  if (written.empty() || written == ":") return std::nullopt;
  const std::size_t colon = written.find(':');
  return Login{.user = percent_decoded(written.substr(0, colon)),
               .password = colon == std::string::npos ? "" : percent_decoded(written.substr(colon + 1))};
}

/// The text, after `change` has had each URL that holds an "@".
template <class Change>
std::string with_changed_urls(std::string_view text, const Change& change) {
  std::string changed;
  std::size_t copied = 0;
  for (std::size_t start = next_url(text, 0), next = 0; start < text.size(); start = next) {
    next = next_url(text, start + 1);
    std::string_view written = text.substr(start, next - start);
    written = written.substr(0, written.find_first_of("<>\" \t\r\n"));
    if (written.find('@') == std::string_view::npos) continue;
    std::string url(written);
    change(url);
    changed.append(text.substr(copied, start - copied)).append(url);
    copied = start + written.size();
  }
  return changed.append(text.substr(copied));
}

}  // namespace

std::string without_passwords(std::string_view text) { return with_changed_urls(text, cut_user); }

void UrlLogins::take(std::string& url, std::string_view stands_for) {
  std::optional<Login> login = cut_user(url);
  if (!login) return;
  login->url = url_prefix_of(stands_for.empty() ? url : stands_for);
  if (!login->url.empty()) taken_.push_back(std::move(*login));
}

void UrlLogins::take_all(std::string& text) {
  if (text.find('@') != std::string::npos) text = with_changed_urls(text, [this](std::string& url) { take(url); });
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
