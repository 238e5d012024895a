#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/document.hpp"

namespace wend::rdf::html {

/// Turns the terms, CURIEs and IRIs of RDFa into RDF terms, with the prefixes that are in scope.
class RdfaNames {
 public:
  RdfaNames(Document& document, std::string_view base) : document_(document), base_(base) {}

  void declare(std::string_view prefix, std::string_view iri);
  /// Declares those of a `prefix` attribute.
  void declare_all(std::string_view declarations);
  [[nodiscard]] std::size_t declarations() const { return declared_.size(); }
  /// Takes back all but the first `count`.
  void keep_declarations(std::size_t count);

  Term iri(std::string_view reference);
  /// For `about` and `resource`. Unbound if the value is to be ignored.
  Term resource(std::string_view value);
  /// For `property`, `rel`, `rev`, `typeof` and `datatype`.
  std::vector<Term> all(std::string_view value, std::string_view vocabulary);

 private:
  using Prefixes = std::map<std::string, std::vector<std::string>>;

  [[nodiscard]] Term curie(std::string_view word) const;
  [[nodiscard]] Term one(std::string_view word, std::string_view vocabulary) const;

  Document& document_;
  std::string_view base_;
  Prefixes prefixes_;  ///< The last namespace of each is the one in scope.
  std::vector<Prefixes::iterator> declared_;
};

/// The datatype of the value of a `<time>` element, going by its form. Empty if it has none.
std::string datatype_of_time(std::string_view value);

}  // namespace wend::rdf::html
