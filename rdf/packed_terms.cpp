#include "rdf/packed_terms.hpp"

// A packed term is a tag, then its value and, if it has one, its datatype or language. Each text follows its length,
// which is written seven bits to a byte.
namespace wend::rdf {
namespace {

/// Those up to `triple` have the numbers of TermKind.
enum class Tag : char { unbound, iri, blank, string, triple, typed, tagged };

void put(std::string& out, std::string_view text) {
  std::size_t length = text.size();
  for (; length >= 0x80; length >>= 7U) out += static_cast<char>(length | 0x80U);
  out += static_cast<char>(length);
  out += text;
}

std::string_view take(std::string_view& bytes) {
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

Tag tag_of(TermView term) {
  if (!term.language.empty()) return Tag::tagged;
  if (!term.datatype.empty()) return Tag::typed;
  return static_cast<Tag>(term.kind);
}

}  // namespace

void pack(std::string& out, TermView term) {
  const Tag tag = tag_of(term);
  out += static_cast<char>(tag);
  if (tag != Tag::unbound) put(out, term.value);
  if (tag == Tag::typed) put(out, term.datatype);
  if (tag == Tag::tagged) put(out, term.language);
}

TermView unpack(std::string_view& bytes) {
  if (bytes.empty()) return {};
  const auto tag = static_cast<Tag>(bytes.front());
  bytes.remove_prefix(1);
  if (tag <= Tag::unbound || tag > Tag::tagged) return {};
  TermView term{tag >= Tag::typed ? TermKind::literal : static_cast<TermKind>(tag), take(bytes)};
  if (tag == Tag::typed) term.datatype = take(bytes);
  if (tag == Tag::tagged) term.language = take(bytes);
  return term;
}

}  // namespace wend::rdf
