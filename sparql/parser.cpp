#include "sparql/parser.hpp"

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "sparql/limits.hpp"
#include "sparql/syntax/grammar.hpp"

namespace wend::sparql {
namespace {

/// Removes the first line and its end, which is LF, CRLF or CR. False if that line has no end.
bool drop_line(std::string_view& text) {
  const std::size_t end = text.find_first_of("\r\n");
  if (end == std::string_view::npos) return false;
  text.remove_prefix(end + (text.substr(end, 2) == "\r\n" ? 2 : 1));
  return true;
}

Error locate(const syntax::Fault& fault, std::string_view text) {
  // A fault at the end is shown after the last word, not on the empty lines below it.
  std::string_view before =
      text.substr(0, fault.offset < text.size() ? fault.offset : text.find_last_not_of(" \t\r\n") + 1);
  Error error{fault.message, 1};
  while (drop_line(before)) ++error.line;
  error.column = static_cast<std::uint32_t>(count_characters(before) + 1);
  return error;
}

std::string shown_part(std::string_view text, std::size_t skipped, std::size_t count) {
  text = skip_characters(text, skipped);
  std::string part(text.substr(0, text.size() - skip_characters(text, count).size()));
  std::ranges::replace(part, '\t', ' ');
  return printable(part);
}

}  // namespace

Result<Query> parse_query(std::string_view text, std::string_view base, KnownPrefixes known) {
  if (text.size() > limits::query_bytes) {
    return failure(fmt::format("the query is past the limit of {} bytes", limits::query_bytes));
  }
  text = without_bom(text);
  try {
    return syntax::Grammar(text, base, known == KnownPrefixes::well_known).query_unit();
  } catch (const syntax::Fault& fault) {
    return failure(locate(fault, text));
  }
}

std::string show_error(const Error& error, std::string_view text) {
  if (error.line == 0 || error.column == 0) return error.describe();
  std::string_view line = without_bom(text);
  for (std::uint32_t number = 1; number < error.line; ++number) {
    if (!drop_line(line)) return error.describe();
  }
  line = line.substr(0, line.find_first_of("\r\n"));

  constexpr std::size_t most_before = 70;
  constexpr std::size_t most_after = 40;
  const std::size_t fault = error.column - 1;
  const std::size_t skipped = fault - std::min(fault, most_before);
  const std::string before = (skipped > 0 ? "..." : "") + shown_part(line, skipped, fault - skipped);
  const std::string_view cut = skip_characters(line, fault + most_after).empty() ? "" : "...";
  return fmt::format("{}\n  {}{}{}\n  {}^", error.describe(), before, shown_part(line, fault, most_after), cut,
                     std::string(display_width(before), ' '));
}

}  // namespace wend::sparql
