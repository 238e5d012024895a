#include "rdf/vocabulary.hpp"
#include "sparql/results/readers.hpp"
#include "sparql/syntax/lexer.hpp"

namespace wend::sparql::results {
namespace {

using syntax::Terminal;

std::vector<std::string_view> fields_of(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  std::vector<std::string_view> fields;
  for (std::size_t start = 0; start <= line.size(); start += fields.back().size() + 1) {
    fields.push_back(line.substr(start, line.find('\t', start) - start));
  }
  return fields;
}

/// A field is written as in a query. Throws a Fault.
rdf::Term term_in(std::string_view field) {
  if (field.empty()) return {};
  if (field.starts_with("_:")) return rdf::Term::blank(field.substr(2));
  if (field == "true" || field == "false") return rdf::Term::literal(field, rdf::vocabulary::xsd_boolean);
  syntax::Lexer lexer(field);
  const syntax::Token first = lexer.next();
  syntax::Token last = first;
  rdf::Term term;
  if (first.kind == Terminal::iri) term = rdf::Term::iri(first.value);
  if (first.kind == Terminal::number) term = rdf::Term::literal(first.value, first.datatype);
  if (first.kind == Terminal::string) {
    term = rdf::Term::literal(first.value);
    const syntax::Token second = lexer.next();
    if (second.kind == Terminal::language) term = rdf::Term::tagged(first.value, (last = second).value);
    if (second.source == "^^") {
      last = lexer.next();
      term = last.kind == Terminal::iri ? rdf::Term::literal(first.value, last.value) : rdf::Term{};
    }
  }
  if (!term.view().bound() || last.offset + last.source.size() != field.size()) {
    throw syntax::Fault{0, "a field is no RDF term"};
  }
  return term;
}

}  // namespace

std::optional<Error> read_tsv(std::string_view text, Collector& collector) {
  std::vector<std::string> variables;
  for (std::uint32_t number = 1; !text.empty(); ++number) {
    const std::size_t end = text.find('\n');
    // What is left of a number or a row may look whole.
    if (end == std::string_view::npos) return Error{"the last line has no end", number};
    const std::vector<std::string_view> fields = fields_of(text.substr(0, end));
    text.remove_prefix(end + 1);
    if (number == 1) {
      for (const std::string_view field : fields) {
        if (!field.starts_with('?')) return Error{"a heading is no variable", number};
        collector.declare(variables.emplace_back(field.substr(1)));
      }
      collector.recognize();
      continue;
    }
    if (fields.size() != variables.size()) return Error{"this line is not as wide as the first", number};
    try {
      for (std::size_t i = 0; i < fields.size(); ++i) collector.bind(variables[i], term_in(fields[i]));
    } catch (const syntax::Fault& fault) {
      return Error{fault.message, number};
    }
    collector.end_row();
  }
  return std::nullopt;
}

}  // namespace wend::sparql::results
