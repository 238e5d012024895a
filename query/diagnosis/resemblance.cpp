#include "query/diagnosis/resemblance.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "web/percent.hpp"

namespace wend::query {
namespace {

/// Longer literals are prose, in which nobody expects an exact match.
constexpr std::size_t longest_compared = 2000;

std::string_view without_scheme(std::string_view iri) {
  if (iri.starts_with("http://")) return iri.substr(7);
  return iri.starts_with("https://") ? iri.substr(8) : iri;
}

std::string_view without_www(std::string_view rest) { return rest.substr(rest.starts_with("www.") ? 4 : 0); }

std::string_view before_fragment(std::string_view iri) { return iri.substr(0, iri.find('#')); }

/// Without a slash at the end of its path.
std::string without_last_slash(std::string_view iri) {
  const std::string_view document = before_fragment(iri);
  return std::string(document.substr(0, document.size() - (document.ends_with('/') ? 1 : 0)))
      .append(iri.substr(document.size()));
}

std::string_view last_segment(std::string_view iri) { return iri.substr(iri.find_last_of("/#:") + 1); }

/// False if two texts cannot have the same `spelling_key`. It is much quicker than computing the keys.
bool may_have_one_key(std::string_view a, std::string_view b) {
  const auto last_character = [](std::string_view text) {
    if (text.ends_with('/')) text.remove_suffix(1);
    return text.substr(text.empty() ? 0 : text.size() - 1);
  };
  return ascii::equals_in_any_case(last_character(a), last_character(b)) || a.find('%') != std::string_view::npos ||
         b.find('%') != std::string_view::npos;
}

/// How two IRIs with the same `spelling_key` differ.
Resemblance spelling_difference(std::string_view a, std::string_view b) {
  if (a.starts_with("https:") != b.starts_with("https:")) {
    return without_www(without_scheme(a)).starts_with("schema.org/") ? Resemblance::schema_org : Resemblance::scheme;
  }
  if (without_scheme(a).starts_with("www.") != without_scheme(b).starts_with("www.")) return Resemblance::www;
  if (before_fragment(a).ends_with('/') != before_fragment(b).ends_with('/')) return Resemblance::trailing_slash;
  return web::percent_decoded(a) == web::percent_decoded(b) ? Resemblance::percent_encoding : Resemblance::letter_case;
}

/// Whether so many letters added, dropped, changed or swapped with a neighbour make one word the other.
bool within_edit_distance(std::string_view a, std::string_view b, int edits) {
  const auto common = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(common);
  b.remove_prefix(common);
  if (a.empty() || b.empty()) return a.size() + b.size() <= static_cast<std::size_t>(edits);
  if (edits == 0) return false;
  const bool is_swap = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return within_edit_distance(a.substr(1), b.substr(1), edits - 1) || within_edit_distance(a.substr(1), b, edits - 1) ||
         within_edit_distance(a, b.substr(1), edits - 1) ||
         (is_swap && within_edit_distance(a.substr(2), b.substr(2), edits - 1));
}

std::optional<Resemblance> name_difference(std::string_view a, std::string_view b, bool is_vocabulary) {
  const std::string_view name = last_segment(a);
  const std::string_view other = last_segment(b);
  if (name.empty()) return std::nullopt;
  if (ascii::equals_in_any_case(name, other)) {
    // Two resources resemble each other only on one host, as DBpedia's /page/Berlin and /resource/Berlin do.
    const auto host = [](std::string_view iri) { return without_scheme(iri).substr(0, without_scheme(iri).find('/')); };
    const bool counts = is_vocabulary || (host(a) == host(b) && before_fragment(a) == a && before_fragment(b) == b);
    return counts ? std::optional(Resemblance::other_namespace) : std::nullopt;
  }
  // Names with numbers, such as Wikidata's P47, all look alike.
  const auto has_digit = [](std::string_view word) { return std::ranges::any_of(word, ascii::is_digit); };
  if (!is_vocabulary || name.size() < 3 || has_digit(name) ||
      a.substr(0, a.size() - name.size()) != b.substr(0, b.size() - other.size())) {
    return std::nullopt;
  }
  return within_edit_distance(name, other, name.size() < 8 ? 1 : 2) ? std::optional(Resemblance::misspelling)
                                                                    : std::nullopt;
}

}  // namespace

std::string spelling_key(std::string_view text) {
  return ascii::to_lower(web::percent_decoded(without_last_slash(without_www(without_scheme(text)))));
}

std::optional<Resemblance> resemblance(rdf::TermView wanted, rdf::TermView found, bool is_vocabulary) {
  const auto has_text = [](rdf::TermView term) {
    return (term.is_iri() || term.is_literal()) && term.value.size() <= longest_compared;
  };
  if (!has_text(wanted) || !has_text(found) || wanted == found) return std::nullopt;
  const std::string_view a = wanted.value;
  const std::string_view b = found.value;
  if (a == b) return Resemblance::literal_form;
  if (wanted.is_literal() || found.is_literal()) {
    return ascii::equals_in_any_case(a, b) ? std::optional(Resemblance::letter_case) : std::nullopt;
  }
  if (may_have_one_key(a, b) && spelling_key(a) == spelling_key(b)) return spelling_difference(a, b);
  if (!is_vocabulary && (before_fragment(a) == b || a == before_fragment(b))) return Resemblance::fragment;
  return name_difference(a, b, is_vocabulary);
}

ResemblanceWords words_for(Resemblance resemblance) {
  constexpr auto words = std::to_array<ResemblanceWords>({
      {"schema_org", "schema.org is spelled with http and with https, and to RDF those are different terms"},
      {"scheme", "one has http and the other https"},
      {"trailing_slash", "one has a trailing slash"},
      {"percent_encoding", "they differ in percent-encoding"},
      {"www", "one has www. in its host"},
      {"letter_case", "they differ in letter case"},
      {"literal_form", "the text is the same, but not its language, datatype or kind"},
      {"fragment", "one has a fragment"},
      {"misspelling", "the names are similar"},
      {"other_namespace", "the name is the same, in another namespace"},
  });
  return words.at(static_cast<std::size_t>(resemblance));
}

}  // namespace wend::query
