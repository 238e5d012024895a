#include "planner/federation/spellings.hpp"

#include <algorithm>
#include <cctype>

#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

/// As RFC 5646, section 2.1.1, recommends: `zh-Hant-TW`.
std::string in_usual_case(std::string tag) {
  for (std::size_t dash = tag.find('-'); dash != std::string::npos && dash > 1;) {
    const std::size_t next = tag.find('-', dash + 1);
    const std::size_t length = std::min(next, tag.size()) - dash - 1;
    if (length == 1) break;  // What follows is an extension, or private.
    const std::size_t capitals = length == 2 ? 2 : length == 4 ? 1 : 0;
    for (std::size_t at = dash + 1; at <= dash + capitals; ++at) tag[at] = static_cast<char>(std::toupper(tag[at]));
    dash = next;
  }
  return tag;
}

}  // namespace

std::vector<rdf::Term> spellings_of(const rdf::Term& written) {
  std::vector<rdf::Term> spellings{written};
  const rdf::TermView term = written.view();
  if (!term.is_literal() || !term.datatype.empty() || term.needs_1_2()) return spellings;
  const auto add = [&](std::string suffix) {
    if (std::ranges::find(spellings, suffix, &rdf::Term::suffix_as_written) != spellings.end()) return;
    spellings.emplace_back(rdf::Term::of(term)).suffix_as_written = std::move(suffix);
  };
  add("");
  if (term.language.empty()) {
    add("^^<" + std::string(rdf::vocabulary::xsd_string) + ">");
  } else if (const std::string usual = in_usual_case(written.language); usual != written.language) {
    add("@" + usual);
  }
  return spellings;
}

}  // namespace wend::planner
