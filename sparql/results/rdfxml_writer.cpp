#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/unicode.hpp"
#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/results/xml_text.hpp"

namespace wend::sparql::results {
namespace {

/// The longest XML name without a colon that the IRI ends in. Empty if the IRI cannot name a property element.
std::string_view element_name_of(std::string_view iri) {
  constexpr auto reserved =
      std::to_array<std::string_view>({"RDF", "Description", "ID", "about", "parseType", "resource", "nodeID",
                                       "datatype", "li", "aboutEach", "aboutEachPrefix", "bagID"});
  std::string_view name;
  for (std::size_t at = 0; at < iri.size();) {
    const std::string_view rest = iri.substr(at);
    const char32_t c = next_character(iri, at);
    if (starts_xml_name(c)) {
      if (name.empty()) name = rest;
    } else if (!continues_xml_name(c)) {
      name = {};
    }
  }
  const std::string_view name_space = iri.substr(0, iri.size() - name.size());
  const bool is_reserved = name_space == rdf::vocabulary::rdf && std::ranges::count(reserved, name) > 0;
  return is_reserved || name_space.empty() ? "" : name;
}

/// One rdf:Description for each triple, so that nothing is held back.
class RdfXmlWriter final : public ResultWriter {
 public:
  void begin(std::string& out) override {
    out += fmt::format("{}<rdf:RDF xmlns:rdf=\"{}\">\n", xml_declaration, rdf::vocabulary::rdf);
  }

  void row(std::string& out, std::span<const rdf::TermView> terms, bool /*guessed*/) override {
    const std::size_t start = out.size();
    if (append_description(out, terms)) {
      out += '\n';
    } else {
      out.resize(start);
    }
  }

  void end(std::string& out, std::string_view caveat) override {
    append_xml_caveat(out, caveat);
    if (left_out_ > 0) {
      append_xml_caveat(
          out, fmt::format("RDF/XML cannot write the predicate {}; triples left out: {}", first_left_out_, left_out_));
    }
    out += "</rdf:RDF>\n";
  }

 private:
  /// False if a predicate cannot be written.
  bool append_description(std::string& out, std::span<const rdf::TermView> triple) {
    const auto [subject, predicate, object] = std::array{triple[0], triple[1], triple[2]};
    const std::string_view name = element_name_of(predicate.value);
    if (name.empty()) {
      if (left_out_++ == 0) first_left_out_ = predicate.value;
      return false;
    }
    append_xml_attribute(out += "<rdf:Description", subject.is_iri() ? "rdf:about" : "rdf:nodeID", subject.value);
    if (object.needs_1_2()) append_xml_attribute(out, "rdf:version", "1.2");
    append_xml_attribute(out.append("><p:").append(name), "xmlns:p",
                         predicate.value.substr(0, predicate.value.size() - name.size()));
    if (object.is_iri() || object.is_blank()) {
      append_xml_attribute(out, object.is_iri() ? "rdf:resource" : "rdf:nodeID", object.value);
      out += "/></rdf:Description>";
      return true;
    }
    if (object.is_literal()) {
      append_xml_language(out, object);
      append_xml_attribute(out, "rdf:datatype", object.datatype);
      append_xml_text(out += '>', object.value);
    } else {
      out += R"( rdf:parseType="Triple">)";
      if (!append_description(out, rdf::parts_of(object))) return false;
    }
    out.append("</p:").append(name) += "></rdf:Description>";
    return true;
  }

  std::uint64_t left_out_ = 0;
  std::string first_left_out_;
};

}  // namespace

std::unique_ptr<ResultWriter> make_rdfxml_writer() { return std::make_unique<RdfXmlWriter>(); }

}  // namespace wend::sparql::results
