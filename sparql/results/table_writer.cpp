#include <algorithm>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/term_text.hpp"

namespace wend::sparql::results {
namespace {

/// Aligns the columns by the first rows. No cell is ever cut: a longer one pushes the rest of its line to the right.
class TableWriter final : public ResultWriter {
 public:
  explicit TableWriter(const Head& head) : prefixes_(head.prefixes), held_{head.variables} {}

  void begin(std::string& /*out*/) override {}

  void row(std::string& out, std::span<const rdf::TermView> terms, bool guessed) override {
    Cells cells;
    for (const rdf::TermView term : terms) {
      std::string text;
      append_term(text, term, prefixes_);
      cells.push_back(printable(text));
    }
    if (guessed) cells.emplace_back("(guessed)");
    if (held_.empty()) return write(out, cells);
    held_.push_back(std::move(cells));
    if (held_.size() > most_rows_held) lay_out(out);
  }

  void pause(std::string& out) override {
    if (held_.size() > 1) lay_out(out);
  }

  void end(std::string& out, std::string_view /*caveat*/) override {
    if (!held_.empty()) lay_out(out);
  }

 private:
  using Cells = std::vector<std::string>;
  static constexpr std::size_t most_rows_held = 1000;
  static constexpr std::size_t widest_column = 80;
  static constexpr std::size_t gap = 2;

  void lay_out(std::string& out) {
    Cells rules;
    for (std::size_t column = 0; column < held_.front().size(); ++column) {
      std::size_t width = 0;
      for (const Cells& cells : held_) width = std::max(width, display_width(cells[column]));
      rules.emplace_back(std::min(width, widest_column), '-');
      starts_.push_back(starts_.back() + rules.back().size() + gap);
    }
    held_.insert(held_.begin() + 1, std::move(rules));
    for (const Cells& cells : std::exchange(held_, {})) write(out, cells);
  }

  void write(std::string& out, const Cells& cells) const {
    std::size_t at = 0;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (cells[column].empty()) continue;
      const std::size_t start = std::max(starts_[column], at == 0 ? 0 : at + gap);
      out.append(start - at, ' ').append(cells[column]);
      at = start + display_width(cells[column]);
    }
    out += '\n';
  }

  std::vector<std::pair<std::string, std::string>> prefixes_;
  std::vector<Cells> held_;  ///< The heading and the first rows, until the columns are laid out.
  std::vector<std::size_t> starts_{0};
};

}  // namespace

std::unique_ptr<ResultWriter> make_table_writer(const Head& head) { return std::make_unique<TableWriter>(head); }

}  // namespace wend::sparql::results
