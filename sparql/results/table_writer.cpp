#include <algorithm>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/term_text.hpp"

namespace wend::sparql::results {
namespace {

using Cells = std::vector<std::string>;
using Widths = std::vector<std::size_t>;

constexpr std::size_t column_gap = 2;

std::size_t total_width(const Widths& widths) {
  return widths.empty() ? 0 : std::reduce(widths.begin(), widths.end()) + column_gap * (widths.size() - 1);
}

/// Narrows the widest columns to one width, the largest at which all fit into `room`.
Widths narrowed(Widths widths, std::size_t room) {
  for (std::size_t most = room; most > 0 && total_width(widths) > room; --most) {
    for (std::size_t& width : widths) width = std::min(width, most);
  }
  return widths;
}

/// Removes from `text` the line that fits `width`, and returns it. It ends after a space or a slash if one is near.
std::string_view take_line(std::string_view& text, std::size_t width) {
  std::size_t end = 0;
  std::size_t last_break = 0;
  for (std::size_t used = 0; end < text.size();) {
    std::size_t next = end;
    const char32_t character = next_character(text, next);
    used += display_width(text.substr(end, next - end));
    if (used > width && end > 0) break;
    end = next;
    if ((character == ' ' || character == '/') && 2 * used > width) last_break = end;
  }
  if (end < text.size() && last_break > 0) end = last_break;
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(end);
  return line;
}

/// Aligns the columns by the first rows. No cell is ever cut: a longer one pushes the rest of its line to the right,
/// and one for which the terminal has no room goes on in the next line.
class TableWriter final : public ResultWriter {
 public:
  TableWriter(const Head& head, std::size_t width)
      : prefixes_(head.prefixes), names_(head.variables), room_(width), widths_(names_.size()) {
    // The longest namespace that fits gives the shortest name.
    std::ranges::stable_sort(prefixes_, std::greater(), [](const auto& prefix) { return prefix.second.size(); });
    if (std::ranges::count(prefixes_, "xsd", &Prefixes::value_type::first) == 0) {
      prefixes_.emplace_back("xsd", rdf::vocabulary::xsd);
    }
  }

  void begin(std::string& /*out*/) override {}

  void row(std::string& out, std::span<const rdf::TermView> terms, bool guessed) override {
    Cells cells;
    for (const rdf::TermView term : terms) cells.push_back(spell(term));
    if (guessed) cells.emplace_back("(guessed)");
    if (laid_out_) return write(out, cells);
    held_.push_back(std::move(cells));
    if (held_.size() >= most_rows_held) lay_out(out);
  }

  void pause(std::string& out) override {
    if (!held_.empty()) lay_out(out);
  }

  void end(std::string& out, std::string_view /*caveat*/) override {
    if (!laid_out_) lay_out(out);
  }

 private:
  static constexpr std::size_t most_rows_held = 1000;
  static constexpr std::size_t widest_without_terminal = 80;
  /// If a column would have to be narrower, each row is written as a list of its values.
  static constexpr std::size_t narrowest_wrapped = 12;

  /// A table is for reading, so a name such as dbr:Mercury_(planet) goes without the escapes that a query would need.
  [[nodiscard]] std::string spell(rdf::TermView term) const {
    std::string text;
    const auto fits = [&](const auto& prefix) {
      return term.is_iri() && term.value.starts_with(prefix.second) &&
             term.value.find_first_of("/#? \t\r\n", prefix.second.size()) == std::string_view::npos;
    };
    if (const auto prefix = std::ranges::find_if(prefixes_, fits); prefix != prefixes_.end()) {
      text.append(prefix->first).append(":").append(term.value.substr(prefix->second.size()));
    } else {
      append_term(text, term, prefixes_);
    }
    escape_controls(text, Escape::backslash);
    return text;
  }

  static Widths widened(Widths widths, const Cells& cells) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], display_width(cells[i]));
    return widths;
  }

  void lay_out(std::string& out) {
    laid_out_ = true;
    Widths wanted = widened(widths_, names_);
    for (const Cells& cells : held_) wanted = widened(std::move(wanted), cells);
    wanted.resize(names_.size());
    widths_ = room_ == 0 ? wanted : narrowed(wanted, room_);
    Cells rules;
    for (std::size_t i = 0; i < widths_.size(); ++i) {
      if (room_ == 0) widths_[i] = std::min(widths_[i], widest_without_terminal);
      as_lists_ = as_lists_ || (!held_.empty() && widths_[i] < std::min(wanted[i], narrowest_wrapped));
      rules.emplace_back(widths_[i], '-');
    }
    if (!as_lists_) {
      write(out, names_);
      write(out, rules);
    }
    for (const Cells& cells : std::exchange(held_, {})) write(out, cells);
  }

  void write(std::string& out, const Cells& cells) const {
    if (as_lists_) return write_list(out, cells);
    const Widths wanted = widened(widths_, cells);
    if (room_ == 0 || total_width(wanted) <= room_) return write_line(out, {cells.begin(), cells.end()}, widths_);
    write_wrapped(out, cells, narrowed(wanted, room_));
  }

  void write_list(std::string& out, const Cells& cells) const {
    const Widths names = widened({}, names_);
    const std::size_t name_width = std::min(std::ranges::max(names), room_ / 2);
    const Widths widths{name_width, room_ - std::min(room_, name_width + column_gap)};
    out.append(room_, '-') += '\n';
    for (std::size_t i = 0; i < cells.size(); ++i) {
      write_wrapped(out, {i < names_.size() ? names_[i] : "", cells[i]}, widths);
    }
  }

  static void write_wrapped(std::string& out, const Cells& cells, const Widths& widths) {
    std::vector<std::string_view> rests(cells.begin(), cells.end());
    std::vector<std::string_view> line(cells.size());
    do {
      for (std::size_t i = 0; i < rests.size(); ++i) line[i] = take_line(rests[i], widths[i]);
      write_line(out, line, widths);
    } while (!std::ranges::all_of(rests, [](std::string_view rest) { return rest.empty(); }));
  }

  static void write_line(std::string& out, const std::vector<std::string_view>& cells, const Widths& widths) {
    std::size_t at = 0;
    std::size_t aligned = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].empty()) {
        const std::size_t start = std::max(aligned, at == 0 ? 0 : at + column_gap);
        out.append(start - at, ' ').append(cells[i]);
        at = start + display_width(cells[i]);
      }
      if (i < widths.size()) aligned += widths[i] + column_gap;
    }
    out += '\n';
  }

  std::vector<std::pair<std::string, std::string>> prefixes_;
  Cells names_;
  std::size_t room_;  ///< The width of the terminal, or 0.
  Widths widths_;
  std::vector<Cells> held_;  ///< The first rows, until the columns are laid out.
  bool laid_out_ = false;
  bool as_lists_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_table_writer(const Head& head, std::size_t width) {
  return std::make_unique<TableWriter>(head, width);
}

}  // namespace wend::sparql::results
