#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "rdf/readers/document.hpp"
#include "rdf/readers/jsonld/json_tree.hpp"

namespace wend::rdf::jsonld {

/// The remote contexts of one document, each parsed once.
class ContextLoader {
 public:
  struct Loaded {
    const Json* context;   ///< The value of its `@context`.
    std::string_view url;  ///< After redirects.
  };

  explicit ContextLoader(Document& document) : document_(document) {}

  /// Loads each context that the value names, and those that these name. One that the source lacks is added to the
  /// reading's missing contexts.
  void gather(const Json& value, std::string_view base_url, std::size_t chain = 0);
  /// The same, for the value of a `@context` itself.
  void gather_context(const Json& context, std::string_view base_url, std::size_t chain = 0);

  [[nodiscard]] Result<Loaded> find(std::string_view reference, std::string_view base_url) const;

 private:
  struct Entry {
    std::unique_ptr<JsonTree> tree;
    Result<Loaded> loaded;
  };

  void load(std::string_view reference, std::string_view base_url, std::size_t chain);

  Document& document_;
  std::map<std::string, Entry> entries_;
};

std::string chain_too_long();

}  // namespace wend::rdf::jsonld
