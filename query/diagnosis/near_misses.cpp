#include "query/diagnosis/near_misses.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "query/diagnosis/resemblance.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::query {

void NearMisses::compare(const ConstantPattern& pattern, const std::array<rdf::TermView, 3>& triple,
                         std::string_view url) {
  std::array<std::optional<Resemblance>, 3> resemblances;
  for (const std::size_t place : {1U, 0U, 2U}) {  // The predicate rules most triples out.
    const rdf::TermView wanted = pattern[place].view();
    if (!wanted.bound() || wanted == triple[place]) continue;
    const bool is_vocabulary = place == 1 || (place == 2 && triple[1].value == rdf::vocabulary::rdf_type);
    resemblances[place] = resemblance(wanted, triple[place], is_vocabulary);
    if (!resemblances[place]) return;
  }
  for (std::size_t place = 0; place < 3; ++place) {
    if (const auto how = resemblances[place]) {
      add({rdf::to_ntriples(pattern[place].view()), rdf::to_ntriples(triple[place]), static_cast<std::uint32_t>(*how),
           std::string(url)});
    }
  }
}

void NearMisses::add(protocol::NearMiss miss) {
  constexpr std::ptrdiff_t most_for_a_constant = 3;
  constexpr std::size_t most_in_all = 300;
  const auto has_same_constant = [wanted = miss.wanted](const protocol::NearMiss& known) {
    return known.wanted == wanted;
  };
  const auto is_same = [&](const protocol::NearMiss& known) {
    return has_same_constant(known) && known.found == miss.found;
  };
  if (misses_.size() == most_in_all || std::ranges::any_of(misses_, is_same)) return;
  const auto place = std::ranges::upper_bound(misses_, miss.resemblance, {}, &protocol::NearMiss::resemblance);
  misses_.insert(place, std::move(miss));
  if (std::ranges::count_if(misses_, has_same_constant) > most_for_a_constant) {
    misses_.erase(std::prev(std::find_if(misses_.rbegin(), misses_.rend(), has_same_constant).base()));
  }
}

void DroppedTriples::look_at(const std::array<rdf::TermView, 3>& triple) {
  if (comparisons_ >= max_comparisons) return;
  for (const ConstantPattern& pattern : patterns_) {
    // Patterns for whole namespaces are those of link extractors, and not the user's.
    if (pattern[1].view().is_blank() || pattern[2].view().is_blank()) continue;
    ++comparisons_;
    found_.compare(pattern, triple, url_);
  }
}

void Observations::add(protocol::Document& document) {
  statements += document.statements;
  for (protocol::NearMiss& miss : std::exchange(document.near_misses, {})) near_misses.add(std::move(miss));
}

}  // namespace wend::query
