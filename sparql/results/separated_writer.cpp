#include <algorithm>
#include <string>
#include <vector>

#include "rdf/triple_term.hpp"
#include "sparql/results/spreadsheet.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/term_text.hpp"

namespace wend::sparql::results {
namespace {

void append_in_quotes(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

/// CSV has only the text of a term. Within a triple term, that of a literal stands in quotes.
void append_csv_text(std::string& out, rdf::TermView term) {
  if (!term.is_triple()) {
    out.append(term.is_blank() ? "_:" : "").append(term.value);
    return;
  }
  out += "<<(";
  for (const rdf::TermView part : rdf::parts_of(term)) {
    out += ' ';
    part.is_literal() ? append_in_quotes(out, part.value) : append_csv_text(out, part);
  }
  out += " )>>";
}

class SeparatedWriter final : public ResultWriter {
 public:
  SeparatedWriter(Format format, const Head& head, bool spreadsheet)
      : is_csv_(format == Format::csv), spreadsheet_(spreadsheet), variables_(head.variables) {}

  void begin(std::string& out) override {
    line(out, variables_, [&](const std::string& name) { out.append(is_csv_ ? "" : "?").append(name); });
  }

  void row(std::string& out, std::span<const rdf::TermView> terms, bool /*guessed*/) override {
    line(out, terms, [&](rdf::TermView term) {
      const std::size_t start = out.size();
      if (is_csv_) {
        append_csv_text(out, term);
      } else {
        append_term(out, term);
      }
      // Most fields of TSV are IRIs, in which only a semicolon could start a cell.
      if (is_csv_ || !term.is_iri() || term.value.find(';') != std::string_view::npos) handle_formulas(out, start);
      if (is_csv_) quote_if_needed(out, start);
    });
  }

  void end(std::string& /*out*/, std::string_view /*caveat*/) override {}

  [[nodiscard]] std::uint64_t formula_cells() const override { return formula_cells_; }

 private:
  template <class Fields, class Write>
  void line(std::string& out, const Fields& fields, Write write) const {
    for (const auto& field : fields) {
      if (&field != fields.data()) out += is_csv_ ? ',' : '\t';
      write(field);
    }
    out += is_csv_ ? "\r\n" : "\n";
  }

  // These two work on the field from `start` to the end of `out`.

  /// A spreadsheet takes a cell that starts with an apostrophe as text.
  void handle_formulas(std::string& out, std::size_t start) {
    std::size_t sign = find_formula(std::string_view(out).substr(start));
    if (sign == std::string_view::npos) return;
    if (!spreadsheet_) {
      ++formula_cells_;
      return;
    }
    const std::string field = out.substr(start);
    out.resize(start);
    std::size_t written = 0;
    for (; sign != std::string_view::npos; sign = find_formula(field, sign + 1)) {
      out.append(field, written, sign - written) += '\'';
      written = sign;
    }
    out.append(field, written);
  }

  static void quote_if_needed(std::string& out, std::size_t start) {
    const auto is_special = [](char c) { return c == '"' || c == ',' || c == '\r' || c == '\n'; };
    if (std::ranges::none_of(std::string_view(out).substr(start), is_special)) return;
    const std::string field = out.substr(start);
    out.resize(start);
    append_in_quotes(out, field);
  }

  bool is_csv_;
  bool spreadsheet_;
  std::vector<std::string> variables_;
  std::uint64_t formula_cells_ = 0;
};

}  // namespace

std::unique_ptr<ResultWriter> make_separated_writer(Format format, const Head& head, bool spreadsheet) {
  return std::make_unique<SeparatedWriter>(format, head, spreadsheet);
}

}  // namespace wend::sparql::results
