#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/fetching/lookup.hpp"

namespace wend::query {

/// Whether some term of the document has this text in it. It is far quicker than reading the triples.
inline bool mentions(const DocumentView& document, std::string_view text) {
  return document.triples.bytes.find(text) != std::string::npos;
}

/// The triples of one document, for the rules that must know what this very document says.
class DocumentIndex {
 public:
  struct Triple {
    rdf::TermView subject;
    std::string_view predicate;
    rdf::TermView object;
  };

  /// It must not outlive the document. `terms` has the IRI of the look-up.
  DocumentIndex(const DocumentView& document, const rdf::Dictionary& terms);

  /// In the order of their subjects.
  [[nodiscard]] std::span<const Triple> with(std::string_view predicate) const;
  [[nodiscard]] std::span<const Triple> with(rdf::TermView subject, std::string_view predicate) const;
  /// The first object; unbound if there is none.
  [[nodiscard]] rdf::TermView object(rdf::TermView subject, std::string_view predicate) const;
  [[nodiscard]] std::span<const Triple> all() const { return triples_; }
  /// Whether the term is an IRI that leads to this document.
  [[nodiscard]] bool is_own(rdf::TermView term) const;

 private:
  std::string_view url_, asked_;
  std::vector<Triple> triples_;  ///< Sorted by predicate, subject and object.
};

}  // namespace wend::query
