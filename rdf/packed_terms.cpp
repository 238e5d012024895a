#include "rdf/packed_terms.hpp"

namespace wend::rdf {

void pack(std::string& out, TermView term) {
  using packing::Tag;
  const Tag tag = !term.language.empty()   ? Tag::tagged
                  : !term.datatype.empty() ? Tag::typed
                                           : static_cast<Tag>(term.kind);
  const auto put = [&out](std::string_view text) {
    std::size_t length = text.size();
    for (; length >= 0x80; length >>= 7U) out += static_cast<char>(length | 0x80U);
    out += static_cast<char>(length);
    out += text;
  };
  out += static_cast<char>(tag);
  if (tag != Tag::unbound) put(term.value);
  if (tag == Tag::typed) put(term.datatype);
  if (tag == Tag::tagged) put(term.language);
}

}  // namespace wend::rdf
