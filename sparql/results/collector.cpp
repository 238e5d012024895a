#include "base/unicode.hpp"
#include "sparql/results/readers.hpp"

namespace wend::sparql::results {

Collector::Collector(std::span<const std::string> columns) : row_(columns.size()) {
  for (std::size_t i = 0; i < columns.size(); ++i) columns_.emplace(columns[i], i);
}

void Collector::answer(bool truth) {
  recognize();
  results_.boolean = truth;
}

bool Collector::bind(const std::string& variable, std::string_view kind, const rdf::Term& parts) {
  if (kind == "uri") {
    bind(variable, rdf::Term::iri(parts.value));
  } else if (kind == "bnode") {
    bind(variable, rdf::Term::blank(parts.value));
  } else if (kind != "literal" && kind != "typed-literal") {
    return false;
  } else if (parts.language.empty()) {
    bind(variable, rdf::Term::literal(parts.value, parts.datatype));
  } else {
    // A tag is written without escapes, so anything else could break out of a later query or answer.
    if (!is_language_tag(parts.language)) return false;
    bind(variable, rdf::Term::tagged(parts.value, parts.language));
  }
  return true;
}

void Collector::bind(const std::string& variable, rdf::Term term) {
  if (const auto column = columns_.find(variable); column != columns_.end()) row_[column->second] = std::move(term);
}

void Collector::end_row() {
  for (rdf::Term& term : row_) results_.terms.push_back(std::exchange(term, {}).view());
  ++results_.count;
}

Result<Results> Collector::finish(std::optional<Error> fault) && {
  if (!is_recognized_) return failure("the answer is not SPARQL results" + (fault ? ": " + fault->describe() : ""));
  results_.cut = std::move(fault);
  return std::move(results_);
}

}  // namespace wend::sparql::results
