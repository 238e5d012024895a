#include <fmt/core.h>

#include "rdf/triple_term.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/results/xml_text.hpp"

namespace wend::sparql::results {
namespace {

void append_xml_term(std::string& out, rdf::TermView term) {
  out.append("<").append(kind_name(term));
  append_xml_language(out, term);
  append_xml_attribute(out, "datatype", term.datatype);
  out += '>';
  if (term.is_triple()) {
    const auto parts = rdf::parts_of(term);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      append_xml_term(out.append("<").append(rdf::part_names[i]) += '>', parts[i]);
      out.append("</").append(rdf::part_names[i]) += '>';
    }
  } else {
    append_xml_text(out, term.value);
  }
  out.append("</").append(kind_name(term)) += '>';
}

class XmlWriter final : public ResultWriter {
 public:
  explicit XmlWriter(const Head& head) : is_ask_(head.form == QueryForm::ask), variables_(head.variables) {}

  void begin(std::string& out) override {
    out.append(xml_declaration).append("<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n<head>");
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
      append_xml_term(out += '>', terms[i]);
      out += "</binding>";
    }
    out += "</result>\n";
  }

  void end(std::string& out, std::string_view caveat) override {
    out += is_ask_ ? fmt::format("<boolean>{}</boolean>\n", has_row_) : "</results>\n";
    append_xml_caveat(out, caveat);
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
