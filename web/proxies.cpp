#include "web/proxies.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/ascii.hpp"
#include "web/address.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

std::string first_variable(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const char* value = std::getenv(name);
    if (value != nullptr && *value != '\0') return value;
  }
  return "";
}

bool is_excepted(std::string_view exception, std::string_view url) {
  if (exception == "*" || exception == authority_of(url)) return true;
  const std::string_view host = host_of(url);
  if (const auto address = Address::parse(host)) {
    const auto network = Network::parse(exception);
    return network && network->contains(*address);
  }
  exception.remove_prefix(std::min(exception.find_first_not_of("*."), exception.size()));
  return host == exception || host.ends_with("." + std::string(exception));
}

}  // namespace

Proxies Proxies::from_environment() {
  // Under CGI, a request's Proxy header becomes HTTP_PROXY.
  const bool is_cgi = std::getenv("REQUEST_METHOD") != nullptr;
  return {.http = first_variable({"http_proxy", is_cgi ? "http_proxy" : "HTTP_PROXY", "all_proxy", "ALL_PROXY"}),
          .https = first_variable({"https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"}),
          .exceptions = ascii::to_lower(first_variable({"no_proxy", "NO_PROXY"}))};
}

std::string Proxies::proxy_for(std::string_view url) const {
  const std::string& proxy = url.starts_with("https:") ? https : http;
  if (proxy.empty()) return "";
  for (const std::string_view words : split_field(exceptions, ',')) {
    for (const std::string_view exception : split_field(words, ' ')) {
      if (is_excepted(exception, url)) return "";
    }
  }
  return proxy;
}

}  // namespace wend::web
