#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "rdf/readers/document.hpp"
#include "rdf/readers/jsonld/context.hpp"
#include "rdf/readers/jsonld/json_tree.hpp"

namespace wend::rdf::jsonld {

/// A remote context as JSON. The documents that one thread reads share it, since a site's pages all name the same one,
/// and schema.org's is far larger than a page.
struct ParsedContext {
  explicit ParsedContext(RemoteContext fetched);

  RemoteContext source;
  JsonTree tree;
  ContextPtr applied;  ///< What it makes of an empty context, if that is known and the same for every document.
};

/// The remote contexts of one document.
class ContextLoader {
 public:
  struct Loaded {
    const Json* context;   ///< The value of its `@context`.
    std::string_view url;  ///< After redirects.
    ParsedContext* parsed;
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
    std::shared_ptr<ParsedContext> parsed;
    Result<Loaded> loaded;
  };

  void load(std::string_view reference, std::string_view base_url, std::size_t chain);

  Document& document_;
  std::map<std::string, Entry> entries_;
};

std::string chain_too_long();

}  // namespace wend::rdf::jsonld
