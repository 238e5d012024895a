#include "evaluation/remote/values_block.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "planner/federation/spellings.hpp"
#include "rdf/iri.hpp"

namespace wend::evaluation {
namespace {

std::vector<std::string> texts_of(rdf::TermView term, const std::set<std::string>& cased_tags) {
  std::vector<std::string> texts;
  const auto add_spellings = [&](const rdf::Term& written) {
    for (const rdf::Term& spelling : planner::spellings_of(written)) {
      std::string text = rdf::as_written(spelling);
      if (std::ranges::find(texts, text) == texts.end()) texts.push_back(std::move(text));
    }
  };
  rdf::Term written = rdf::Term::of(term);
  add_spellings(written);
  for (const std::string& tag : cased_tags) {
    if (!ascii::equals_in_any_case(std::string_view(tag).substr(1), term.language)) continue;
    written.suffix_as_written = tag;
    add_spellings(written);
  }
  return texts;
}

/// The values of one key, in each combination of their spellings.
std::vector<std::string> lines_of(const std::vector<rdf::TermView>& key, const std::set<std::string>& cased_tags) {
  std::vector<std::string> lines{""};
  for (const rdf::TermView term : key) {
    if (!term.bound() || is_unwritable(term)) continue;
    const std::vector<std::string> texts = texts_of(term, cased_tags);
    for (const std::string& start : std::exchange(lines, {})) {
      for (const std::string& text : texts) lines.emplace_back(start).append(" ").append(text);
    }
  }
  return lines;
}

}  // namespace

ValuesBlock::ValuesBlock(const std::vector<std::vector<rdf::TermView>>& keys, const Form& form) {
  if (keys.empty()) return;
  std::string header;
  std::size_t columns = 0;
  for (std::size_t column = 0; column < form.names.size(); ++column) {
    const rdf::TermView term = keys.front()[column];
    if (is_unwritable(term)) {
      after +=
          " FILTER(STR(?" + form.names[column] + ") = " + rdf::to_ntriples(rdf::TermView::literal(term.value)) + ")";
    } else if (term.bound()) {
      header += " ?" + form.names[column];
      ++columns;
    }
  }
  if (columns == 0) return;

  const bool has_numbers =
      std::ranges::any_of(keys, [](const auto& key) { return std::ranges::any_of(key, may_be_respelled); });
  if (has_numbers) header += " ?" + form.number_name;
  const bool is_table = has_numbers || columns > 1;
  before = is_table ? "VALUES (" + header + " ) {" : "VALUES" + header + " {";
  for (std::size_t place = 0; place < keys.size(); ++place) {
    std::vector<std::string> lines = lines_of(keys[place], form.cased_tags);
    // Virtuoso writes a lone line into the pattern, and then echoes that in place of what it has matched.
    const auto has_datatype = [](rdf::TermView term) { return !term.datatype.empty(); };
    if (keys.size() == 1 && lines.size() == 1 && std::ranges::any_of(keys[place], has_datatype))
      lines.resize(2, lines.front());
    repeats_keys |= lines.size() > 1;
    for (std::string& line : lines) {
      if (has_numbers && (form.numbers_each_spelling || &line == lines.data())) numbered.push_back(place);
      if (has_numbers) line += " " + std::to_string(numbered.size() - 1);
      before += is_table ? " (" + line + " )" : line;
    }
  }
  before += " } ";
}

bool is_unwritable(rdf::TermView term) {
  return term.is_iri() && std::ranges::any_of(term.value, rdf::is_banned_in_iri);
}

bool may_be_respelled(rdf::TermView term) {
  return term.is_literal() || std::ranges::any_of(term.value, [](unsigned char c) { return c >= 0x80; });
}

}  // namespace wend::evaluation
