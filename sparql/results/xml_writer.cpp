#include <fmt/core.h>

#include "rdf/text.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/unicode.hpp"

namespace wend::sparql::results {
namespace {

/// A character that XML 1.0 cannot hold becomes U+FFFD.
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

class XmlWriter final : public ResultWriter {
 public:
  explicit XmlWriter(const Head& head) : is_ask_(head.form == QueryForm::ask), variables_(head.variables) {}

  void begin(std::string& out) override {
    out +=
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n<head>";
    for (const std::string& variable : variables_) {
      append_xml_attribute(out += "<variable", "name", variable);
      out += "/>";
    }
    out += is_ask_ ? "</head>\n" : "</head>\n<results>\n";
  }

  void row(std::string& out, std::span<const rdf::TermView> terms, bool /*guessed*/) override {
    has_row_ = true;
    if (is_ask_) return;
    out += "<result>";
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (!terms[i].bound()) continue;
      append_xml_attribute(out += "<binding", "name", variables_[i]);
      out.append("><").append(kind_name(terms[i]));
      append_xml_attribute(out, "xml:lang", terms[i].language);
      append_xml_attribute(out, "datatype", terms[i].datatype);
      append_xml_text(out += '>', terms[i].value);
      out.append("</").append(kind_name(terms[i])).append("></binding>");
    }
    out += "</result>\n";
  }

  void end(std::string& out, std::string_view caveat) override {
    out += is_ask_ ? fmt::format("<boolean>{}</boolean>\n", has_row_) : "</results>\n";
    // Unlike a comment, a processing instruction may hold the "--" of an option's name.
    if (!caveat.empty()) {
      append_xml_text(out += "<?incomplete ", rdf::printable(caveat));
      out += "?>\n";
    }
    out += "</sparql>\n";
  }

 private:
  bool is_ask_;
  std::vector<std::string> variables_;
  bool has_row_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_xml_writer(const Head& head) { return std::make_unique<XmlWriter>(head); }

}  // namespace wend::sparql::results
