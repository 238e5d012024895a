#pragma once

#include <cstddef>
#include <map>
#include <string_view>
#include <tuple>
#include <vector>

#include "rdf/readers/jsonld/context.hpp"
#include "rdf/readers/jsonld/remote_contexts.hpp"

namespace wend::rdf::jsonld {

/// Context Processing. A fault is reported to the document, and the part of the context that has it is left out.
class ContextProcessor {
 public:
  /// What brought a context in: a `@context` in the data, or the definition of a property or of a type.
  enum class Scope { embedded, property, type, type_map };

  ContextProcessor(Document& document, const ContextLoader& loader, std::string_view document_url)
      : document_(document), loader_(loader), document_url_(document_url) {}

  ContextPtr embed(const ContextPtr& active, const Json& local);
  /// Applies the term's scoped context, if there is a term and it has one. `use` is where the document uses the term.
  ContextPtr enter(const ContextPtr& active, const TermDefinition* term, Scope scope, const Json& use);

 private:
  /// What stays the same through the recursion.
  struct Run {
    const char* place = nullptr;
    bool overrides_protected = false;
    bool only_validates = false;
    std::vector<const Json*> remote_chain;
  };
  /// The active context, the local one as a value or a URL, and the scope.
  using Use = std::tuple<ContextPtr, const Json*, std::string_view, Scope>;

  ContextPtr embed_remote(const ContextPtr& active, const Json& reference);
  ContextPtr remembered(const Use& use, const Json& local, std::string_view base_url, const char* place);
  ContextPtr process(const ContextPtr& active, const Json& local, std::string_view base_url, bool propagates, Run& run);
  void apply(std::shared_ptr<Context>& result, const Json& local, std::string_view base_url, Run& run);
  void apply_remote(std::shared_ptr<Context>& result, const Json& reference, std::string_view base_url, Run& run);
  void apply_definition(const std::shared_ptr<Context>& result, const Json& definition, std::string_view base_url,
                        Run& run);
  /// The members of the definition and of the context that it imports, sorted by key.
  std::vector<const Json*> members_of(const Json& definition, std::string_view base_url, const Run& run);
  void report(const Json& where, const Run& run, std::string fault);

  Document& document_;
  const ContextLoader& loader_;
  std::string_view document_url_;
  std::size_t depth_ = 0;
  std::map<Use, ContextPtr> results_;
  std::size_t remembered_terms_ = 0;
};

}  // namespace wend::rdf::jsonld
