#include "base/checkpoint.hpp"
#include "base/unicode.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/results/readers.hpp"

namespace wend::sparql::results {

rdf::Term TermFields::term() const {
  if (kind == "uri") return rdf::Term::iri(value);
  if (kind == "bnode") return rdf::Term::blank(value);
  if (kind == "triple") return rdf::triple_term(parts[0].view(), parts[1].view(), parts[2].view());
  if (kind != "literal" && kind != "typed-literal") return {};
  if (language.empty()) return rdf::Term::literal(value, datatype);
  // A tag is written without escapes, so anything else could break out of a later query or answer.
  if (!is_language_tag(language) || !(direction.empty() || rdf::is_direction(direction))) return {};
  return rdf::Term::tagged(value, language, direction);
}

Collector::Collector(std::span<const std::string> columns) : row_(columns.size()) {
  for (std::size_t i = 0; i < columns.size(); ++i) columns_.emplace(columns[i], i);
}

void Collector::answer(bool truth) {
  recognize();
  results_.boolean = truth;
}

void Collector::bind(const std::string& variable, rdf::Term term) {
  if (const auto column = columns_.find(variable); column != columns_.end()) row_[column->second] = std::move(term);
}

void Collector::end_row() {
  checkpoint(1 + 8 * row_.size());
  for (rdf::Term& term : row_) {
    if (term.suffix_as_written.starts_with('@')) results_.cased_tags.insert(term.suffix_as_written);
    results_.terms.push_back(std::exchange(term, {}).view());
  }
  ++results_.count;
}

Result<Results> Collector::finish(std::optional<Error> fault) && {
  if (!is_recognized_) return failure("the answer is not SPARQL results" + (fault ? ": " + fault->describe() : ""));
  results_.cut = std::move(fault);
  return std::move(results_);
}

}  // namespace wend::sparql::results
