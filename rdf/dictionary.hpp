#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/hash_index.hpp"
#include "rdf/term.hpp"

namespace wend::rdf {

/// A term as an integer. Ids are dense, so a vector can hold something for each term.
using TermId = std::uint32_t;
inline constexpr TermId no_term = 0;

/// The terms of one query. The text of a term stays where it is for as long as the dictionary lives.
class Dictionary {
 public:
  Dictionary();

  /// `no_term` for an unbound term.
  TermId intern(TermView term);
  /// `no_term` if the term was never interned.
  [[nodiscard]] TermId find(TermView term) const;
  /// Has the processor start to load what `intern` will read for these terms, of which it takes up to 48.
  void prefetch(std::span<const TermView> terms) const;
  /// A blank node unlike any before it.
  TermId new_blank();

  [[nodiscard]] TermView operator[](TermId id) const;
  [[nodiscard]] bool is_iri(TermId id) const { return kinds_[id] == TermKind::iri; }
  [[nodiscard]] bool is_triple(TermId id) const { return kinds_[id] == TermKind::triple; }
  /// One more than the highest id.
  [[nodiscard]] std::size_t size() const { return packed_.size(); }

 private:
  [[nodiscard]] TermId find(TermView term, std::uint64_t hash) const;
  std::string_view keep(TermView term);

  std::deque<std::string> pages_;
  std::size_t page_bytes_ = 0;
  std::vector<std::string_view> packed_;
  std::vector<TermKind> kinds_;
  HashIndex ids_;
  std::uint64_t blanks_ = 0;
};

}  // namespace wend::rdf
