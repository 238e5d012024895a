#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/fetching/lookup.hpp"

namespace wend::query {

/// Whether a predicate of the document starts with this text. It is far quicker than making an index.
inline bool has_predicate_in(const DocumentView& document, std::string_view start) {
  return std::ranges::any_of(document.predicates, [start](std::string_view predicate) {
    // IRIs differ least at their starts.
    return predicate.size() >= start.size() && predicate[start.size() - 1] == start.back() &&
           predicate.starts_with(start);
  });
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
