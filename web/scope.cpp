#include "web/scope.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "web/percent.hpp"

namespace wend::web {
namespace {

/// Whether the start of a URL may be spelled otherwise than `url_of` would.
bool may_be_unusual(std::string_view prefix) {
  const auto unusual = [](char c) { return !fits_in_url(c) || (c >= 'A' && c <= 'Z'); };
  return std::ranges::any_of(prefix, unusual) || prefix.find(":80/") != std::string_view::npos ||
         prefix.find(":443/") != std::string_view::npos;
}

/// How much of the URL a mirror stands for, if it fits.
std::optional<std::size_t> mirrored_length(const Mirror& mirror, std::string_view url) {
  if (url.starts_with(mirror.from)) return mirror.from.size();
  if (!may_be_unusual(mirror.from)) return std::nullopt;
  const auto from = url_of(mirror.from);
  if (!from || !url.starts_with(*from)) return std::nullopt;
  return from->size() - (from->ends_with('/') && !mirror.from.ends_with('/') ? 1 : 0);
}

}  // namespace

bool host_fits(const std::vector<std::string>& globs, std::string_view url) {
  if (globs.empty()) return true;
  const std::string host(host_of(url));
  return std::ranges::any_of(globs, [&](const std::string& glob) {
    // A glob would read the brackets of an IPv6 address as a set of characters.
    if (glob.starts_with('[') && glob.find(':') < glob.find(']'))
      return glob == authority_of(url) || glob == "[" + host + "]";
    const std::string pattern = in_punycode(glob).value_or(glob);
    return fnmatch(pattern.c_str(), host.c_str(), FNM_CASEFOLD) == 0 ||
           fnmatch(pattern.c_str(), std::string(authority_of(url)).c_str(), FNM_CASEFOLD) == 0;
  });
}

std::optional<std::string> Scope::locate(std::string_view url) const {
  const Mirror* best = nullptr;
  std::size_t replaced = 0;
  for (const Mirror& mirror : mirrors) {
    const auto length = mirrored_length(mirror, url);
    if (length && (best == nullptr || *length > replaced)) {
      best = &mirror;
      replaced = *length;
    }
  }
  auto located = best == nullptr ? std::string(url) : url_of(best->to + std::string(url.substr(replaced)));
  if (!located || !host_fits(only_hosts, *located)) return std::nullopt;
  return located;
}

}  // namespace wend::web
