#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "rdf/term.hpp"
#include "sparql/algebra.hpp"

namespace wend::sparql {

enum class Format : std::uint8_t { table, tsv, csv, json, xml, turtle, ntriples, jsonld, rdfxml };

/// In the order of `Format`.
inline constexpr auto format_names =
    std::to_array<std::string_view>({"table", "tsv", "csv", "json", "xml", "turtle", "ntriples", "jsonld", "rdfxml"});

/// In any letter case.
std::optional<Format> format_named(std::string_view name);

/// What an answer looks like before its first row.
struct Head {
  QueryForm form = QueryForm::select;
  std::vector<std::string> variables;  ///< For a graph: subject, predicate and object. None for ASK.
  std::vector<std::pair<std::string, std::string>> prefixes;  ///< The query's, for Turtle and the table.
  bool operator==(const Head&) const = default;
};

/// Writes an answer piece by piece, appending to a string that the caller may send and clear between the calls.
/// A graph is rows of three terms. ASK is true if it has a row.
class ResultWriter {
 public:
  virtual ~ResultWriter() = default;
  virtual void begin(std::string& out) = 0;
  /// Guessed rows come after all others. JSON tells them apart.
  virtual void row(std::string& out, std::span<const rdf::TermView> terms, bool guessed) = 0;
  /// Called when no further row is at hand. The table lays its columns out from the rows that it has by then.
  virtual void pause(std::string& /*out*/) {}
  /// `caveat` says why the answer may be short, or is empty. It is written where the format has room for it.
  virtual void end(std::string& out, std::string_view caveat) = 0;
  /// The cells of CSV or TSV written so far that a spreadsheet may run as a formula.
  [[nodiscard]] virtual std::uint64_t formula_cells() const { return 0; }
};

/// Who reads the answer. By default a program does, and gets every term exactly.
struct Audience {
  /// CSV and TSV get an apostrophe before whatever could run as a formula, and CSV has control characters escaped.
  bool spreadsheet = false;
  /// The columns of the terminal, if it is one. A table fits them, and CSV has control characters escaped.
  std::size_t terminal_width = 0;
};

/// Fails, with the formats that would do, if `format` cannot hold an answer of this form.
Result<std::unique_ptr<ResultWriter>> make_writer(Format format, const Head& head, const Audience& audience = {});

}  // namespace wend::sparql
