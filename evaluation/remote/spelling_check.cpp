#include "evaluation/remote/spelling_check.hpp"

#include "base/checkpoint.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::evaluation {

void SpellingCheck::watch(rdf::TermId printed, const std::string& endpoint) { watched_.try_emplace(printed, endpoint); }

std::optional<SpellingCheck::Clash> SpellingCheck::find_clash() {
  if (watched_.empty()) return std::nullopt;
  for (; next_term_ < terms_.size(); ++next_term_) {
    checkpoint();
    const rdf::TermView term = terms_[next_term_];
    if (term.datatype.empty()) continue;
    const rdf::Term canonical = sparql::xsd::term_of(sparql::xsd::value_within_limits(term));
    if (!canonical.view().bound()) continue;
    const auto [first, is_new] = first_spellings_.try_emplace(rdf::to_ntriples(canonical.view()), next_term_);
    if (!is_new) synonyms_.emplace_back(first->second, next_term_);
  }
  for (const auto& [one, other] : synonyms_) {
    const auto first = watched_.find(one);
    const auto second = watched_.find(other);
    // An endpoint that prints both keeps them apart.
    if (first != watched_.end() && second != watched_.end() && first->second == second->second) continue;
    if (first != watched_.end()) return Clash{first->second, one, other};
    if (second != watched_.end()) return Clash{second->second, other, one};
  }
  return std::nullopt;
}

}  // namespace wend::evaluation
