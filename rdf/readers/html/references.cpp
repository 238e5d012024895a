#include "rdf/readers/html/references.hpp"

#include <gumbo.h>

#include <algorithm>
#include <charconv>

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "base/unicode.hpp"

namespace wend::rdf::html {
namespace {

/// The longest name has 31 letters.
constexpr std::size_t max_name_size = 32;
constexpr std::size_t max_known_names = 4096;

std::string character_for(unsigned code) {
  if (code >= 0x80 && code < 0xA0) return mend_utf8(std::string(1, static_cast<char>(code)));
  std::string character;
  append_character(character, code == 0 || !is_scalar_value(code) ? 0xFFFD : code);
  return character;
}

/// For text that starts with `&#`. Returns how much of it was used.
std::size_t append_numeric(std::string& out, std::string_view text) {
  const bool is_hex = text.starts_with("&#x") || text.starts_with("&#X");
  const char* digits = text.data() + (is_hex ? 3 : 2);
  unsigned code = 0;
  const char* end = std::from_chars(digits, text.data() + text.size(), code, is_hex ? 16 : 10).ptr;
  const auto used = static_cast<std::size_t>(end - text.data());
  out += end == digits ? std::string(text.substr(0, used)) : character_for(code);
  return used + (end != digits && text.substr(used).starts_with(';') ? 1 : 0);
}

/// For text that starts with `&`: the letters and digits that follow, and a `;` or `=` after them.
std::string_view named_reference_at(std::string_view text) {
  std::size_t size = 1;
  while (size < text.size() && size <= max_name_size && ascii::is_alphanumeric(text[size])) ++size;
  return text.substr(0, size < text.size() && (text[size] == ';' || text[size] == '=') ? size + 1 : size);
}

const GumboElement& child_of(const GumboElement& parent, std::size_t index) {
  return static_cast<const GumboNode*>(parent.children.data[index])->v.element;
}

/// Gumbo has the table of names. `markup` is one element, with the reference as its attribute or as its text.
std::string decoded_by_gumbo(const std::string& markup) {
  GumboOutput* page = gumbo_parse(markup.c_str());
  const GumboElement& element = child_of(child_of(page->root->v.element, 1), 0);
  std::string text = element.attributes.length > 0
                         ? static_cast<const GumboAttribute*>(element.attributes.data[0])->value
                         : static_cast<const GumboNode*>(element.children.data[0])->v.text.text;
  gumbo_destroy_output(&kGumboDefaultOptions, page);
  return text;
}

}  // namespace

std::string ReferenceDecoder::decode(std::string_view raw, bool in_attribute) {
  std::string out;
  while (true) {
    const auto plain =
        static_cast<std::size_t>(std::ranges::find_if(raw, [](char c) { return c == '&' || c == '\r'; }) - raw.begin());
    out += raw.substr(0, plain);
    raw.remove_prefix(plain);
    if (raw.empty()) return out;
    if (raw.front() == '\r') {
      out += '\n';
      raw.remove_prefix(raw.starts_with("\r\n") ? 2 : 1);
    } else if (raw.starts_with("&#")) {
      raw.remove_prefix(append_numeric(out, raw));
    } else {
      const std::string_view reference = named_reference_at(raw);
      out += named(reference, in_attribute);
      raw.remove_prefix(reference.size());
    }
  }
}

const std::string& ReferenceDecoder::named(std::string_view reference, bool in_attribute) {
  if (known_.size() == max_known_names) known_.clear();
  const std::string markup =
      std::string(in_attribute ? "<p a='" : "<p>").append(reference) + (in_attribute ? "'>" : "");
  const auto [entry, is_new] = known_.try_emplace(markup);
  if (is_new) entry->second = decoded_by_gumbo(markup);
  return entry->second;
}

}  // namespace wend::rdf::html
