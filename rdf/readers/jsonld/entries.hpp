#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/jsonld/context_processor.hpp"

namespace wend::rdf::jsonld {

/// A member of an object whose key expands to a keyword or an identifier.
struct Entry {
  std::string property;
  const Json* value = nullptr;  ///< Its `key` is the key as it was written.
  ContextPtr context;           ///< What the value is read in.
};

/// The entries of an object, with those that it holds under `@nest`.
class Entries {
 public:
  /// Applies the contexts of the object's types to `context`, which has its embedded context already.
  Entries(Document& document, ContextProcessor& processor, const ContextPtr& context, const Json& object);

  [[nodiscard]] const std::vector<Entry>& all() const { return entries_; }
  /// The first with this keyword, or null.
  [[nodiscard]] const Entry* find(std::string_view keyword) const;
  [[nodiscard]] bool has_only(std::initializer_list<std::string_view> keywords) const;

 private:
  void expand_keys(const ContextPtr& context, const Json& object);
  void add_nested(const Entry& nest);

  Document& document_;
  ContextProcessor& processor_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> keywords_;  ///< Where the first entry with each keyword is.
};

/// Whether some key of the object expands to the keyword.
bool has_key_for(const Context& context, const Json& object, std::string_view keyword);

}  // namespace wend::rdf::jsonld
