#include <array>
#include <utility>

#include "rdf/triple_term.hpp"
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

/// Reads a field, which is written as in a query. Throws a Fault.
class FieldReader {
 public:
  explicit FieldReader(std::string_view field) : field_(field), lexer_(field), next_(lexer_.next()) {}

  rdf::Term whole() {
    rdf::Term found = term(0);
    require(end_ == field_.size());
    return found;
  }

 private:
  static void require(bool holds) {
    if (!holds) throw syntax::Fault{0, "a field is no RDF term"};
  }

  syntax::Token take() {
    end_ = next_.offset + next_.source.size();
    return std::exchange(next_, lexer_.next());
  }

  rdf::Term term(std::size_t depth) {
    const syntax::Token first = take();
    if (first.kind == Terminal::iri) return rdf::Term::iri(first.value);
    if (first.kind == Terminal::blank_label) return rdf::Term::blank(first.value);
    if (first.kind == Terminal::number) return rdf::Term::literal(first.value, first.datatype);
    if (first.kind == Terminal::string) return literal(first.value);
    // Servers that came before SPARQL 1.2 write a triple term without the round brackets.
    if (first.source == "<<(" || first.source == "<<")
      return triple_term(first.source == "<<" ? ">>" : ")>>", depth + 1);
    require(first.source == "true" || first.source == "false");
    return rdf::Term::literal(first.source, rdf::vocabulary::xsd_boolean);
  }

  rdf::Term literal(std::string_view lexical) {
    if (next_.kind == Terminal::language) return rdf::Term::tagged(lexical, take().value);
    if (next_.source != "^^") return rdf::Term::literal(lexical);
    take();
    require(next_.kind == Terminal::iri);
    return rdf::Term::literal(lexical, take().value);
  }

  rdf::Term triple_term(std::string_view closer, std::size_t depth) {
    if (depth > rdf::max_triple_term_depth) throw syntax::Fault{0, rdf::triple_term_too_deep()};
    const std::array parts{term(depth), term(depth), term(depth)};
    rdf::Term triple = rdf::triple_term(parts[0].view(), parts[1].view(), parts[2].view());
    require(take().source == closer && triple.view().bound());
    return triple;
  }

  std::string_view field_;
  syntax::Lexer lexer_;
  syntax::Token next_;
  std::size_t end_ = 0;  ///< Of the last token taken.
};

rdf::Term term_in(std::string_view field) {
  if (field.empty()) return {};
  // Virtuoso's labels are not those of a query.
  return field.starts_with("_:") ? rdf::Term::blank(field.substr(2)) : FieldReader(field).whole();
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
