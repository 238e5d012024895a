#include "web/endpoint/answer.hpp"

#include <algorithm>
#include <array>

#include "rdf/reader.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/result_reader.hpp"
#include "web/endpoint/error_message.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

using RowsState = sparql::RemoteRows::State;

/// Whether a label names the same node in every response. Virtuoso's do, as they are numbers in its database.
bool has_lasting_label(rdf::TermView blank) { return blank.value.starts_with("nodeID://"); }

bool refuses_length(const Response& response) {
  if (response.status == 413 || response.status == 414 || response.status == 431) return true;
  // Virtuoso's limits on the terms of a VALUES block, and on the SQL that it makes of them.
  constexpr std::array signs{"Too many arguments", "SQL text has exceeded"};
  return std::ranges::any_of(signs, [&](const char* sign) { return response.body.find(sign) != std::string::npos; });
}

/// Why an answer that could be read may be short. Empty if nothing shows that.
std::string shortfall_of(const Response& response, const sparql::Results& results) {
  if (response.outcome != Outcome::answered) return "its answer broke off: " + response.error;
  if (results.cut) return "its answer broke off: " + results.cut->describe();
  // Virtuoso's sign of a time-out, and that of another wend.
  if (field_value(response.headers, "x-sql-state") == "S1TAT" ||
      field_value(response.headers, "wend-complete") == "false") {
    return "it says that its answer is partial";
  }
  return "";
}

rdf::PackedTerms relabelled(const rdf::PackedTerms& terms, const std::string& prefix) {
  const auto relabel = [&](rdf::TermView blank) {
    return has_lasting_label(blank) ? rdf::Term::of(blank) : rdf::Term::blank(prefix + std::string(blank.value));
  };
  rdf::PackedTerms out;
  for (rdf::PackedTerms::Reader reader(terms); !reader.done();) {
    const rdf::TermView term = reader.next();
    out.push_back(rdf::holds_blank_node(term) ? rdf::replace_blank_nodes(term, relabel).view() : term);
  }
  return out;
}

/// The failure that a response without a 2xx status stands for.
sparql::RemoteRows failure_in(const Response& response) {
  if (response.outcome != Outcome::answered) return {RowsState::failed, response.error};
  // The error of a response that was answered says why logging in failed.
  const std::string message = response.error.empty() ? error_message_of(response) : response.error;
  return {.state = refuses_length(response) ? RowsState::too_long : RowsState::failed,
          .cause = "HTTP status " + std::to_string(response.status) + (message.empty() ? "" : " (" + message + ")"),
          .status = response.status,
          .is_refused = (response.status == 400 || response.status == 500) && !tells_of_time_out(response)};
}

sparql::RemoteRows rows_of(const Response& response, sparql::Results results) {
  sparql::RemoteRows rows{.cause = shortfall_of(response, results),
                          .from_virtuoso = field_value(response.headers, "server").starts_with("Virtuoso/"),
                          .count = results.boolean.value_or(false) ? 1 : results.count,
                          .terms = std::move(results.terms),
                          .cased_tags = std::move(results.cased_tags)};
  if (!rows.cause.empty()) rows.state = RowsState::cut;
  return rows;
}

}  // namespace

sparql::RemoteRows read_answer(const Response& response, const std::vector<std::string>& variables,
                               const std::string& label_prefix) {
  if (response.status / 100 != 2) return failure_in(response);
  auto results = sparql::read_results(response.body, variables);
  if (!results) {
    if (response.outcome != Outcome::answered) return {RowsState::failed, response.error};
    const std::string message = error_message_of(response);
    return {RowsState::failed,
            "its answer is not SPARQL results: " + (message.empty() ? results.error().describe() : message)};
  }
  const bool is_foreign =
      results->boolean || (results->count > 0 && !results->variables.empty() &&
                           std::ranges::find_first_of(variables, results->variables) == variables.end());
  if (!variables.empty() && is_foreign) return {RowsState::failed, "its answer is not to the query that it was asked"};

  sparql::RemoteRows rows = rows_of(response, std::move(*results));
  if (!label_prefix.empty()) rows.terms = relabelled(rows.terms, label_prefix);
  return rows;
}

sparql::RemoteRows read_graph(const Response& response, const std::string& base) {
  if (response.status / 100 != 2) return failure_in(response);
  // Virtuoso and Blazegraph give a graph as a table of triples to a client that prefers results.
  if (auto table = sparql::read_results(response.body, {}); table && table->variables.size() >= 3) {
    table->variables.resize(3);
    return read_answer(response, table->variables, "");
  }
  sparql::Results triples;
  const rdf::Reading reading = rdf::read({.bytes = response.body, .base = base, .media_type = response.content_type},
                                         [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
                                           for (const rdf::TermView term : {subject, predicate, object})
                                             triples.terms.push_back(term);
                                           ++triples.count;
                                         });
  if (!reading.is_rdf || !reading.missing_contexts.empty()) return {RowsState::failed, "its answer is not a graph"};
  if (!reading.errors.empty()) triples.cut = reading.errors.front();
  return rows_of(response, std::move(triples));
}

bool has_temporary_labels(const sparql::RemoteRows& rows) {
  bool found = false;
  for (rdf::PackedTerms::Reader reader(rows.terms); !reader.done() && !found;) {
    rdf::for_each_plain_term(reader.next(),
                             [&](rdf::TermView term) { found |= term.is_blank() && !has_lasting_label(term); });
  }
  return found;
}

}  // namespace wend::web
