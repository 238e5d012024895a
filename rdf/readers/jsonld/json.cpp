#include "rdf/readers/jsonld/json.hpp"

#include <algorithm>

namespace wend::rdf::jsonld {

const Json* Json::find(std::string_view name) const {
  if (!is_object()) return nullptr;
  const auto found = std::ranges::lower_bound(items, name, {}, &Json::key);
  return found != items.end() && found->key == name ? &*found : nullptr;
}

bool Json::same_as(const Json& other) const {
  const auto same_item = [](const Json& a, const Json& b) { return a.key == b.key && a.same_as(b); };
  return kind == other.kind && text == other.text && std::ranges::equal(items, other.items, same_item);
}

}  // namespace wend::rdf::jsonld
