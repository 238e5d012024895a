#include "web/redirects.hpp"

#include "rdf/iri.hpp"
#include "web/url.hpp"

namespace wend::web {

Result<std::string> RedirectChain::follow(std::string_view from, std::string_view location) {
  auto url = url_of(rdf::resolve(from, location));
  if (!url) return failure("it redirects to a URL that is not http or https");
  if (hops_ == limit_) return failure("more than " + std::to_string(limit_) + " redirects, or a loop of them");
  ++hops_;
  return std::move(*url);
}

Result<std::string> RedirectChain::follow_keeping_tls(std::string_view from, std::string_view location) {
  auto url = follow(from, location);
  if (url && from.starts_with("https:") && !url->starts_with("https:")) return failure("it redirects out of https");
  return url;
}

}  // namespace wend::web
