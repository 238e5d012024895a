#include "evaluation/remote/values_block.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/ascii.hpp"
#include "planner/federation/spellings.hpp"
#include "rdf/iri.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::evaluation {
namespace {

using Keys = std::vector<std::vector<rdf::TermView>>;

bool has_datatype(rdf::TermView term) { return !term.datatype.empty(); }

std::vector<std::string> texts_of(rdf::TermView string, const std::set<std::string>& cased_tags) {
  std::vector<std::string> texts;
  const auto add_spellings = [&](const rdf::Term& written) {
    for (const rdf::Term& spelling : planner::spellings_of(written)) {
      std::string text = rdf::as_written(spelling);
      if (std::ranges::find(texts, text) == texts.end()) texts.push_back(std::move(text));
    }
  };
  rdf::Term written = rdf::Term::of(string);
  add_spellings(written);
  for (const std::string& tag : cased_tags) {
    if (!ascii::equals_in_any_case(std::string_view(tag).substr(1), string.language)) continue;
    written.suffix_as_written = tag;
    add_spellings(written);
  }
  return texts;
}

/// Where rows are counted, the first spellings of all strings make one branch, their second ones another, and so on.
void write_strings(const Keys& keys, std::size_t column, const std::string& pattern, const ValuesBlock::Form& form,
                   ValuesBlock& block) {
  std::vector<std::string> lists;
  for (const std::vector<rdf::TermView>& key : keys) {
    const std::vector<std::string> texts = texts_of(key[column], form.cased_tags);
    block.repeats_rows |= texts.size() > 1 && !form.counts_rows;
    for (std::size_t spelling = 0; spelling < texts.size(); ++spelling) {
      const std::size_t branch = form.counts_rows ? spelling : 0;
      lists.resize(std::max(lists.size(), branch + 1));
      lists[branch].append(" ").append(texts[spelling]);
    }
  }
  block.has_number = lists.size() > 1;
  for (std::size_t branch = 0; branch < lists.size(); ++branch) {
    const std::string joined = fmt::format("VALUES ?{} {{{} }} {}", form.names[column], lists[branch], pattern);
    block.text += !block.has_number ? joined
                                    : fmt::format("{}{{ {} BIND({} AS ?{}) }}", branch > 0 ? " UNION " : "", joined,
                                                  branch, form.number_name);
  }
}

/// It adds nothing to the table, but lets Virtuoso use its index. Empty if it could cost a row.
std::string membership_filter(const Keys& keys, std::size_t column, const std::string& name) {
  std::set<std::string> members;
  for (const std::vector<rdf::TermView>& key : keys) {
    if (!has_datatype(key[column]) || may_be_refused(key[column]) || key[column].value == "NaN") return "";
    members.insert(rdf::to_ntriples(key[column]));
  }
  return members.size() < 2 ? "" : fmt::format(" FILTER(?{} IN ({}))", name, fmt::join(members, ", "));
}

void write_table(const Keys& keys, const std::vector<std::size_t>& columns, const std::string& pattern,
                 const ValuesBlock::Form& form, ValuesBlock& block) {
  block.has_number = std::ranges::any_of(keys, [](const auto& key) { return std::ranges::any_of(key, has_datatype); });
  std::string header;
  for (const std::size_t column : columns) header += " ?" + form.names[column];
  if (block.has_number) header += " ?" + form.number_name;
  const bool has_brackets = block.has_number || columns.size() > 1;
  block.text = has_brackets ? "VALUES (" + header + " ) {" : "VALUES" + header + " {";
  // Virtuoso writes a lone line into the pattern, and then echoes that in place of what it has matched.
  const std::size_t lines = block.has_number ? std::max<std::size_t>(keys.size(), 2) : keys.size();
  for (std::size_t number = 0; number < lines; ++number) {
    const std::size_t place = number % keys.size();
    std::string line;
    for (const std::size_t column : columns) rdf::append_ntriples(line += ' ', keys[place][column]);
    if (block.has_number) {
      block.numbered.push_back(place);
      line += " " + std::to_string(number);
    }
    block.text += has_brackets ? " (" + line + " )" : line;
  }
  block.text += " } " + pattern;
  for (const std::size_t column : columns) block.text += membership_filter(keys, column, form.names[column]);
}

}  // namespace

ValuesBlock::ValuesBlock(const Keys& keys, const std::string& pattern, const Form& form) {
  std::vector<std::size_t> columns;
  std::string filters;
  for (std::size_t column = 0; !keys.empty() && column < form.names.size(); ++column) {
    const rdf::TermView term = keys.front()[column];
    if (is_unwritable(term)) {
      filters += fmt::format(" FILTER(STR(?{}) = {})", form.names[column],
                             rdf::to_ntriples(rdf::TermView::literal(term.value)));
    } else if (term.bound()) {
      columns.push_back(column);
    }
  }
  if (columns.empty()) {
    text = pattern;
  } else if (is_string(keys.front()[columns.front()])) {
    write_strings(keys, columns.front(), pattern, form, *this);
  } else {
    write_table(keys, columns, pattern, form, *this);
  }
  text += filters;
}

bool is_unwritable(rdf::TermView term) {
  return term.is_iri() && std::ranges::any_of(term.value, rdf::is_banned_in_iri);
}

bool may_be_refused(rdf::TermView term) {
  if (!has_datatype(term)) return false;
  const sparql::xsd::Value value = sparql::xsd::value_within_limits(term);
  return std::holds_alternative<std::monostate>(value) || std::holds_alternative<sparql::xsd::Duration>(value);
}

}  // namespace wend::evaluation
