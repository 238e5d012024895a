#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "rdf/term.hpp"

namespace wend::rdf {

/// A packed term is a tag, then its value and, if it has one, its datatype or language. Each text follows its length,
/// which is written seven bits to a byte.
namespace packing {

/// Those up to `triple` have the numbers of TermKind.
enum class Tag : char { unbound, iri, blank, string, triple, typed, tagged };

inline std::string_view take_text(std::string_view& bytes) {
  std::size_t length = 0;
  for (unsigned shift = 0; !bytes.empty() && shift < 64; shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    length |= static_cast<std::size_t>(byte & 0x7FU) << shift;
    if (byte < 0x80) break;
  }
  const std::string_view text = bytes.substr(0, length);
  bytes.remove_prefix(text.size());
  return text;
}

}  // namespace packing

/// Appends the bytes that stand for a term. Equal terms have equal bytes.
void pack(std::string& out, TermView term);

/// `pack` appends no more than this.
inline std::size_t most_packed_bytes(TermView term) {
  constexpr std::size_t tag_and_lengths = 21;
  return tag_and_lengths + term.value.size() + term.datatype.size() + term.language.size();
}

/// Reads the term that `bytes` start with, and removes it from them. It never reads past their end.
inline TermView unpack(std::string_view& bytes) {
  using packing::Tag;
  if (bytes.empty()) return {};
  const auto tag = static_cast<Tag>(bytes.front());
  bytes.remove_prefix(1);
  if (tag <= Tag::unbound || tag > Tag::tagged) return {};
  TermView term{tag >= Tag::typed ? TermKind::literal : static_cast<TermKind>(tag), packing::take_text(bytes)};
  if (tag == Tag::typed) term.datatype = packing::take_text(bytes);
  if (tag == Tag::tagged) term.language = packing::take_text(bytes);
  return term;
}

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
