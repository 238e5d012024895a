#include "web/endpoint/answer.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "sparql/result_reader.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

using RowsState = sparql::RemoteRows::State;

/// Virtuoso names a blank node by its number in the database.
bool has_lasting_label(rdf::TermView blank) { return blank.value.starts_with("nodeID://"); }

/// The start of an error message in plain text, which says more than the status does.
std::string excerpt_of(const Response& response) {
  constexpr std::size_t longest = 200;
  if (media_type_of(response.content_type) != "text/plain") return "";
  std::string_view line = std::string_view(response.body).substr(0, longest);
  line = line.substr(0, line.find_first_of("\r\n"));
  const auto text = decode_text(line);
  return !text || text->empty() ? "" : " (" + printable(*text) + ")";
}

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
  rdf::PackedTerms out;
  for (rdf::PackedTerms::Reader reader(terms); !reader.done();) {
    const rdf::TermView term = reader.next();
    if (term.is_blank() && !has_lasting_label(term)) {
      out.push_back(rdf::TermView::blank(prefix + std::string(term.value)));
    } else {
      out.push_back(term);
    }
  }
  return out;
}

}  // namespace

sparql::RemoteRows read_answer(const Response& response, const std::vector<std::string>& variables,
                               const std::string& label_prefix) {
  const bool is_answered = response.outcome == Outcome::answered;
  if (response.status / 100 != 2) {
    if (!is_answered) return {RowsState::failed, response.error};
    return {refuses_length(response) ? RowsState::too_long : RowsState::failed,
            "HTTP status " + std::to_string(response.status) + excerpt_of(response)};
  }
  auto results = sparql::read_results(response.body, variables);
  if (!results) {
    return {RowsState::failed,
            is_answered ? "its answer is not SPARQL results: " + results.error().describe() : response.error};
  }
  const bool is_foreign =
      results->boolean || (results->count > 0 && !results->variables.empty() &&
                           std::ranges::find_first_of(variables, results->variables) == variables.end());
  if (!variables.empty() && is_foreign) return {RowsState::failed, "its answer is not to the query that it was asked"};

  sparql::RemoteRows rows{.cause = shortfall_of(response, *results),
                          .count = results->boolean.value_or(false) ? 1 : results->count,
                          .terms = std::move(results->terms)};
  if (!rows.cause.empty()) rows.state = RowsState::cut;
  if (!label_prefix.empty()) rows.terms = relabelled(rows.terms, label_prefix);
  return rows;
}

bool has_passing_labels(const sparql::RemoteRows& rows) {
  for (rdf::PackedTerms::Reader reader(rows.terms); !reader.done();) {
    const rdf::TermView term = reader.next();
    if (term.is_blank() && !has_lasting_label(term)) return true;
  }
  return false;
}

}  // namespace wend::web
