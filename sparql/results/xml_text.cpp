#include "sparql/results/xml_text.hpp"

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::sparql::results {

void append_xml_text(std::string& out, std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    const char32_t c = next_character(text, at);
    if (c == '<' || c == '>' || c == '&' || c == '"') {
      out += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "&quot;";
    } else if (c == '\r') {
      out += "&#13;";
    } else if ((c < ' ' && c != '\n' && c != '\t') || c == 0xFFFE || c == 0xFFFF || c == not_a_character) {
      append_character(out, 0xFFFD);
    } else {
      out.append(text, start, at - start);
    }
  }
}

void append_xml_attribute(std::string& out, std::string_view name, std::string_view value) {
  if (value.empty()) return;
  append_xml_text(out.append(" ").append(name).append("=\""), value);
  out += '"';
}

void append_xml_language(std::string& out, rdf::TermView literal) {
  append_xml_attribute(out, "xml:lang", literal.language_tag());
  if (literal.direction().empty()) return;
  append_xml_attribute(out, "xmlns:its", rdf::vocabulary::its);
  append_xml_attribute(out, "its:version", "2.0");
  append_xml_attribute(out, "its:dir", literal.direction());
}

void append_xml_caveat(std::string& out, std::string_view caveat) {
  if (caveat.empty()) return;
  append_xml_text(out += "<?incomplete ", printable(caveat));
  out += "?>\n";
}

}  // namespace wend::sparql::results
