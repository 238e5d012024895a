#pragma once

#include <cstddef>
#include <string_view>

namespace wend::sparql::results {

/// The offset of the first "=", "+", "-" or "@" at or after `from` that a spreadsheet may take for the start of a
/// formula, or npos. `field` is one field of CSV, without its quoting, or of TSV. A plain number is no formula.
///
/// Spreadsheets in many countries split lines at semicolons and then overlook the quotes around a field, so a cell can
/// also start after a semicolon, a tab or a line break within the field.
std::size_t find_formula(std::string_view field, std::size_t from = 0);

}  // namespace wend::sparql::results
