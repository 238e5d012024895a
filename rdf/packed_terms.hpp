#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "rdf/term.hpp"

namespace wend::rdf {

/// Appends the bytes that stand for a term. Equal terms have equal bytes.
void pack(std::string& out, TermView term);

/// Reads the term that `bytes` start with, and removes it from them. It never reads past their end.
TermView unpack(std::string_view& bytes);

/// A list of terms in one allocation: how triples (three at a time) and rows travel in messages.
struct PackedTerms {
  std::string bytes;
  std::uint32_t size = 0;  ///< The number of terms.

  void push_back(TermView term) {
    pack(bytes, term);
    ++size;
  }

  /// Gives the terms in order. It must not outlive them.
  class Reader {
   public:
    explicit Reader(const PackedTerms& terms) : rest_(terms.bytes) {}
    [[nodiscard]] bool done() const { return rest_.empty(); }
    TermView next() { return unpack(rest_); }

   private:
    std::string_view rest_;
  };

  bool operator==(const PackedTerms&) const = default;
};

/// Calls `visit(subject, predicate, object)` for each three terms.
template <class Visit>
void for_each_triple(const PackedTerms& triples, const Visit& visit) {
  for (PackedTerms::Reader terms(triples); !terms.done();) {
    const TermView subject = terms.next();
    const TermView predicate = terms.next();
    visit(subject, predicate, terms.next());
  }
}

}  // namespace wend::rdf
