#include "planner/federation/whole_query.hpp"

#include <algorithm>

#include "base/encoding.hpp"
#include "planner/federation/portable_expressions.hpp"
#include "sparql/build.hpp"
#include "sparql/query_parts.hpp"
#include "sparql/query_text.hpp"

namespace wend::planner {
namespace {

std::string assumed_declarations(const sparql::Query& query) {
  std::string text;
  for (const auto& [prefix, iri] : query.prefixes) {
    // Virtuoso's own, such as bif:, stand for themselves, and it may refuse to have them declared.
    if (std::ranges::count(query.assumed_prefixes, prefix) == 0 || iri == prefix + ":") continue;
    // On the query's first line, so that the line numbers in the endpoint's errors hold.
    text.append("PREFIX ").append(prefix).append(": <").append(iri).append("> ");
  }
  return text;
}

std::string text_for_endpoint(sparql::Query& query, std::string_view written) {
  written = without_bom(written);
  // The name of the user's file is no business of the endpoint's.
  if (query.base.starts_with("file:")) query.base.clear();
  const bool needs_base =
      sparql::depends_on_base(written) || (!query.base.empty() && calls(query.pattern, sparql::Function::iri));
  // Engines disagree on whether a code point escape can end a string, so one could hide other commands in it.
  const bool has_escapes =
      written.find("\\u") != std::string_view::npos || written.find("\\U") != std::string_view::npos;
  if (fold_language_tests(query.pattern) || written.empty() || needs_base || has_escapes) {
    return sparql::to_text(query, sparql::Iris::full);
  }
  return assumed_declarations(query).append(written);
}

std::string as_select(const std::string& construct, const sparql::Query& query) {
  sparql::QueryParts parts = sparql::QueryParts::of(construct);
  parts.head = query.select().projection.empty() ? "SELECT *" : "SELECT";
  for (const sparql::Variable variable : query.select().projection) parts.head += " ?" + query.name_of(variable);
  return parts.text();
}

}  // namespace

sparql::Query send_whole(sparql::Query parsed, std::string_view written, const std::string& endpoint) {
  sparql::Service service{.endpoint = rdf::Term::iri(endpoint), .query = text_for_endpoint(parsed, written)};
  if (parsed.form == sparql::QueryForm::construct) service.query = as_select(service.query, parsed);
  if (parsed.form == sparql::QueryForm::describe) {
    const std::vector parts{parsed.add_hidden_variable(), parsed.add_hidden_variable(), parsed.add_hidden_variable()};
    parsed.construct = {{parts[0], parts[1], parts[2]}};
    parsed.pattern.as<sparql::Select>()->projection = parts;
  }
  sparql::Select as_it_comes{.projection = parsed.select().projection};
  parsed.pattern = make_pattern(std::move(as_it_comes), make_pattern(std::move(service), std::move(parsed.pattern)));
  return parsed;
}

}  // namespace wend::planner
