#include "sparql/results/spreadsheet.hpp"

#include "rdf/numeral.hpp"

namespace wend::sparql::results {
namespace {

bool is_formula_sign(char c) { return c == '=' || c == '+' || c == '-' || c == '@'; }

bool may_end_cell(char c) { return c == ';' || c == '\t' || c == '\r' || c == '\n'; }

bool starts_cell(std::string_view field, std::size_t at) {
  if (field[at] == '@' && field.substr(0, at) == "\"\"") return false;  // The language tag of "" in TSV.
  while (at > 0 && (field[at - 1] == ' ' || field[at - 1] == '"')) --at;
  return at == 0 || may_end_cell(field[at - 1]);
}

/// Whether the cell is just its sign, or a signed number.
bool computes_nothing(std::string_view cell) {
  const std::size_t numeral = rdf::numeral_at_start(cell).length;
  const std::string_view rest = cell.substr(numeral == 0 ? 1 : numeral);
  return rest.empty() || rest == "\"" || may_end_cell(rest.front()) || (rest.front() == '"' && numeral > 0);
}

}  // namespace

std::size_t find_formula(std::string_view field, std::size_t from) {
  for (std::size_t at = from; at < field.size(); ++at) {
    if (is_formula_sign(field[at]) && starts_cell(field, at) && !computes_nothing(field.substr(at))) return at;
  }
  return std::string_view::npos;
}

}  // namespace wend::sparql::results
