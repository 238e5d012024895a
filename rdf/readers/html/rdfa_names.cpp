#include "rdf/readers/html/rdfa_names.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/prefixes.hpp"
#include "rdf/readers/html/lexer.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf::html {
namespace {

constexpr std::string_view xhtml_vocabulary = "http://www.w3.org/1999/xhtml/vocab#";

/// The prefixes of the RDFa Core Initial Context, which a page need not declare.
std::optional<std::string_view> initial_namespace(std::string_view prefix) {
  static constexpr auto others = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"", xhtml_vocabulary},
      {"ctag", "http://commontag.org/ns#"},
      {"dc", "http://purl.org/dc/terms/"},
      {"dc11", "http://purl.org/dc/elements/1.1/"},
      {"dqv", "http://www.w3.org/ns/dqv#"},
      {"duv", "https://www.w3.org/ns/duv#"},
      {"grddl", "http://www.w3.org/2003/g/data-view#"},
      {"ical", "http://www.w3.org/2002/12/cal/icaltzd#"},
      {"jsonld", "http://www.w3.org/ns/json-ld#"},
      {"ma", "http://www.w3.org/ns/ma-ont#"},
      {"rev", "http://purl.org/stuff/rev#"},
      {"rif", "http://www.w3.org/2007/rif#"},
      {"rr", "http://www.w3.org/ns/r2rml#"},
      {"ssn", "http://www.w3.org/ns/ssn/"},
      {"v", "http://rdf.data-vocabulary.org/#"},
      {"wdr", "http://www.w3.org/2007/05/powder#"},
      {"xhv", xhtml_vocabulary},
      {"xml", "http://www.w3.org/XML/1998/namespace"},
  });
  for (const auto& [known, iri] : others) {
    if (known == prefix) return iri;
  }
  constexpr std::string_view well_known =
      " as cc csvw dcat dcterms foaf gr ldp oa odrl og org owl prov qb rdf rdfa rdfs schema sd sioc skos skosxl sosa "
      "time vcard void wdrs xsd ";
  return is_among(prefix, well_known) ? well_known_namespace(prefix) : std::nullopt;
}

Term joined_iri(std::string_view start, std::string_view end) {
  std::string iri = percent_encode(std::string(start).append(end));
  return is_absolute(iri) ? Term{TermKind::iri, std::move(iri)} : Term{};
}

/// The value with each digit as 0, and without a fraction of a second or a time zone.
std::string form_of_time(std::string_view value) {
  std::string form(value.substr(value.starts_with('-') ? 1 : 0));
  std::ranges::replace_if(form, ascii::is_digit, '0');
  if (form.ends_with('Z')) form.pop_back();
  if (form.ends_with("+00:00") || form.ends_with("-00:00")) form.resize(form.size() - 6);
  const std::size_t last = form.find_last_not_of('0');
  if (last != std::string::npos && form[last] == '.' && form.find(':') < last) form.resize(last);
  return form;
}

}  // namespace

void RdfaNames::declare(std::string_view prefix, std::string_view iri) {
  if (prefix.empty() || prefix == "_" || !document_.spend(base_.size())) return;
  declared_.push_back(prefixes_.try_emplace(ascii::to_lower(prefix)).first);
  declared_.back()->second.push_back(resolve(base_, iri));
}

void RdfaNames::declare_all(std::string_view declarations) {
  const std::vector<std::string_view> words = words_of(declarations);
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const std::string_view name = words[i];
    if (name.ends_with(':')) declare(name.substr(0, name.size() - 1), words[++i]);
  }
}

void RdfaNames::keep_declarations(std::size_t count) {
  for (; declared_.size() > count; declared_.pop_back()) declared_.back()->second.pop_back();
}

Term RdfaNames::iri(std::string_view reference) {
  if (!document_.spend(base_.size())) return {};
  return {TermKind::iri, iri_of_attribute(base_, reference)};
}

Term RdfaNames::resource(std::string_view value) {
  value = ascii::trim(value);
  const bool is_safe = value.starts_with('[') && value.ends_with(']');
  Term term = curie(is_safe ? value.substr(1, value.size() - 2) : value);
  document_.spend(term.value.size());
  return term.view().bound() || is_safe ? term : iri(value);
}

std::vector<Term> RdfaNames::all(std::string_view value, std::string_view vocabulary) {
  std::vector<Term> terms;
  for (const std::string_view word : words_of(value)) {
    Term term = one(word, vocabulary);
    if (!document_.spend(sizeof term + term.value.size())) break;
    if (term.view().bound()) terms.push_back(std::move(term));
  }
  return terms;
}

Term RdfaNames::curie(std::string_view word) const {
  const std::size_t colon = word.find(':');
  if (colon == std::string_view::npos || word.substr(colon).starts_with("://")) return {};
  if (word.starts_with("_:")) return Term::blank(blank_label(word));
  const std::string prefix = ascii::to_lower(word.substr(0, colon));
  const auto declared = prefixes_.find(prefix);
  const std::optional<std::string_view> start =
      declared == prefixes_.end() || declared->second.empty() ? initial_namespace(prefix) : declared->second.back();
  return start ? joined_iri(*start, word.substr(colon + 1)) : Term{};
}

Term RdfaNames::one(std::string_view word, std::string_view vocabulary) const {
  if (word.find(':') != std::string_view::npos) {
    Term term = curie(word);
    return term.view().bound() ? term : joined_iri(word, "");
  }
  if (!vocabulary.empty()) return joined_iri(vocabulary, word);
  const std::string term = ascii::to_lower(word);
  if (term == "describedby") return curie("wdrs:describedby");
  return term == "license" || term == "role" ? joined_iri(xhtml_vocabulary, term) : Term{};
}

std::string datatype_of_time(std::string_view value) {
  static constexpr auto types = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"0000-00-00T00:00:00", "dateTime"},
      {"0000-00-00", "date"},
      {"00:00:00", "time"},
      {"0000-00", "gYearMonth"},
      {"0000", "gYear"},
  });
  const std::string form = form_of_time(value);
  for (const auto& [known, type] : types) {
    if (form == known) return std::string(vocabulary::xsd).append(type);
  }
  const bool is_duration = (form.starts_with("P0") || form.starts_with("PT0")) && ascii::is_letter(form.back()) &&
                           form.find_first_not_of("0.YMDTHS", 1) == std::string::npos;
  return is_duration ? std::string(vocabulary::xsd).append("duration") : "";
}

}  // namespace wend::rdf::html
