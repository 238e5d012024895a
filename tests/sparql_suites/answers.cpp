#include "tests/sparql_suites/answers.hpp"

#include <algorithm>
#include <map>
#include <sstream>
#include <stdexcept>

#include "rdf/reader.hpp"
#include "sparql/result_reader.hpp"
#include "sparql/xsd/number.hpp"
#include "tests/support/manifest.hpp"
#include "tests/support/paths.hpp"

namespace wend::testing {
namespace {

Answer canonical(Answer answer) {
  for (Tuple& row : answer.rows) {
    for (rdf::Term& term : row) {
      if (const auto number = sparql::xsd::Number::of(term.view())) term.value = number->term().value;
    }
  }
  return answer;
}

Answer read_table(const std::string& text) {
  Answer answer{.variables = sparql::read_results(text, {}).value().variables};
  std::ranges::sort(answer.variables);
  const sparql::Results results = sparql::read_results(text, answer.variables).value();
  if (results.cut) throw std::runtime_error(results.cut->describe());
  answer.boolean = results.boolean;
  rdf::PackedTerms::Reader terms(results.terms);
  answer.rows.assign(results.count, Tuple(answer.variables.size()));
  for (Tuple& row : answer.rows) std::ranges::generate(row, [&] { return rdf::Term::of(terms.next()); });
  return answer;
}

/// CSV loses the kinds of terms, so its fields, the heading's too, are compared as they are written.
Answer read_csv(std::string text) {
  std::erase(text, '\r');
  Answer answer;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    Tuple& row = answer.rows.emplace_back();
    std::istringstream fields(line + ',');
    for (std::string field; std::getline(fields, field, ',');) {
      row.push_back(field.starts_with("_:") ? rdf::Term::blank(field) : rdf::Term::literal(field));
    }
  }
  return answer;
}

Answer read_ntriples(const std::string& text) {
  Answer answer;
  const rdf::Reading reading = rdf::read(
      {.bytes = text, .name = "answer.nt", .strict = true},
      [&](auto s, auto p, auto o) { answer.rows.push_back({rdf::Term::of(s), rdf::Term::of(p), rdf::Term::of(o)}); });
  if (!reading.errors.empty()) throw std::runtime_error(reading.errors.front().describe());
  return answer;
}

Answer described_table(const Manifest& graph, const rdf::Term& table) {
  if (const rdf::Term truth = graph.one(table, "boolean"); truth.view().bound()) return {truth.value == "true"};
  Answer answer;
  for (const rdf::Term& name : graph.all(table, "resultVariable")) answer.variables.push_back(name.value);
  std::ranges::sort(answer.variables);
  std::vector<rdf::Term> solutions = graph.all(table, "solution");
  std::ranges::sort(solutions, {},
                    [&](const rdf::Term& one) { return std::stoi("0" + graph.one(one, "index").value); });
  for (const rdf::Term& solution : solutions) {
    std::map<std::string, rdf::Term> values;
    for (const rdf::Term& binding : graph.all(solution, "binding")) {
      values[graph.one(binding, "variable").value] = graph.one(binding, "value");
    }
    Tuple& row = answer.rows.emplace_back();
    for (const std::string& name : answer.variables) row.push_back(values[name]);
  }
  return answer;
}

}  // namespace

Answer read_answer(const std::string& text, std::string_view extension) {
  return canonical(extension == "csv" ? read_csv(text) : extension == "nt" ? read_ntriples(text) : read_table(text));
}

Answer expected_answer(const std::string& iri) {
  const std::string_view extension = extension_of(iri);
  if (extension != "ttl" && extension != "rdf") return read_answer(read_file(w3c_file(iri).value()), extension);
  const Manifest graph(iri);
  const rdf::Term table = graph.instance("ResultSet");
  return canonical(table.view().bound() ? described_table(graph, table) : Answer{.rows = w3c_triples(iri)});
}

std::string_view extension_of(std::string_view iri) { return iri.substr(iri.rfind('.') + 1); }

}  // namespace wend::testing
