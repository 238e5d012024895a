#include "rdf/readers/jsonld/activity_streams.hpp"

#include <algorithm>
#include <string>

#include "base/ascii.hpp"

namespace wend::rdf::jsonld {
namespace {

bool mentions_activity_streams(std::string_view text) {
  return text.find("://www.w3.org/ns/activitystreams") != std::string_view::npos;
}

bool may_be_term(std::string_view word) {
  return !word.empty() && !word.starts_with('@') && word.find("://") == std::string_view::npos;
}

bool has_terms(const Json& value) {
  if (value.key == "@context") return false;
  const auto is_term = [](const Json& type) { return may_be_term(type.text); };
  return may_be_term(value.key) || (value.key == "@type" && std::ranges::any_of(value.as_array(), is_term)) ||
         std::ranges::any_of(value.items, has_terms);
}

}  // namespace

bool implies_activity_streams(std::string_view content_type, const Json& root) {
  const std::string type = ascii::to_lower(ascii::trim(content_type));
  if (!type.starts_with("application/activity+json") && !mentions_activity_streams(type)) return false;
  const Json* own = root.find("@context");
  const auto names_it = [](const Json& context) { return mentions_activity_streams(context.text); };
  return (own == nullptr || std::ranges::none_of(own->as_array(), names_it)) && has_terms(root);
}

}  // namespace wend::rdf::jsonld
