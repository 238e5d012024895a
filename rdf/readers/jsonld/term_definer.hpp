#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "rdf/readers/document.hpp"
#include "rdf/readers/jsonld/context.hpp"

namespace wend::rdf::jsonld {

/// Create Term Definition, for all the terms of one context definition.
class TermDefiner {
 public:
  struct Options {
    std::string_view base_url;
    bool is_protected = false;
    bool overrides_protected = false;
    const char* place = nullptr;  ///< Where in the document to report the faults of a remote context.
  };

  /// `members` are those that define terms, sorted by key.
  TermDefiner(Document& document, Context& context, std::vector<const Json*> members, Options options);

  /// A term whose definition is at fault maps to null, unless it is protected.
  void define_all();

 private:
  enum class State { waiting, begun, done };

  void define(std::size_t index);
  void define_dependency(std::string_view term);
  /// IRI Expansion that first defines the terms that it needs. Empty for null.
  std::string expand(std::string_view value);
  void report(const Json& member, const std::string& fault);

  /// Empty if the term is to be ignored.
  Result<std::optional<TermDefinition>> definition_of(std::size_t index);
  Result<> read_type(const Json& value, TermDefinition& definition);
  Result<> read_reverse(const Json& value, TermDefinition& definition);
  Result<> read_id(std::size_t index, const Json& id, TermDefinition& definition);
  Result<> derive_iri(std::string_view term, TermDefinition& definition);
  Result<> read_index(const Json& value, TermDefinition& definition);

  Document& document_;
  Context& context_;
  std::vector<const Json*> members_;
  std::vector<State> states_;
  Options options_;
  std::size_t depth_ = 0;
};

bool is_direction(const Json& value);

}  // namespace wend::rdf::jsonld
