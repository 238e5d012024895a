#include "heuristics/both_ends/verifier.hpp"

#include <algorithm>
#include <set>
#include <string_view>
#include "heuristics/audit.hpp"
#include "heuristics/edges.hpp"

namespace wend::heuristics {

namespace {

/// The number of tests in a pilot, and for a list that is the longest of its host. They show a loss of 20% in 97 runs
/// of 100.
constexpr double few_tests = 16;
/// The witnesses that are drawn before the cost of a verification is judged.
constexpr std::uint32_t first_witnesses = 24;

}  // namespace

double Verifier::miss_bound(std::uint32_t misses) {
  return poisson_bound(misses) + (misses > 0 ? Audit::second_look : 0);
}

Verifier::Result Verifier::advance(const Hypothesis& hypothesis, const Candidates::Terms& relied, const Goal& goal) {
  while (true) {
    Tally seen = tally(hypothesis, relied);
    Result result{.tests = seen.pooled.tests, .misses = seen.pooled.misses};
    const auto conclude = [&](Verdict verdict) { return result.verdict = verdict, result; };
    if (result.misses > 1 && result.misses > goal.tolerance * result.tests / 2) return conclude(Verdict::refuted);

    const double all_tests = miss_bound(result.misses + goal.other_misses) / goal.tolerance;
    const bool few_will_do = (goal.is_pilot || goal.is_spot_check) && result.misses == 0;
    const double lacking = (few_will_do ? std::min(few_tests, all_tests) : all_tests) - result.tests;
    const auto potential = static_cast<double>(result.tests + seen.unread_ends.size());
    double more_witnesses = lacking * (seen.witnesses + 1) / (potential + 1);
    for (const TermId document : relied) {
      const Listings::CapRisk risk = known_.listings.cap_risk(document, reversed(hypothesis.kind));
      if (risk == Listings::CapRisk::none) continue;
      const Count own = seen.at_risk[document];
      if (own.misses > 0) return result.cut = document, conclude(Verdict::list_is_cut);
      const double own_lacking = (risk == Listings::CapRisk::round ? all_tests : few_tests) - own.tests;
      if (!goal.is_pilot)
        more_witnesses = std::max(more_witnesses, own_lacking * (seen.witnesses + 1) / (own.tests + 1));
    }
    if (more_witnesses <= 0) return conclude(Verdict::holds);

    for (const TermId end : best_ends(seen, lacking)) result.lookups.push_back({hypothesis.node, end});
    if (seen.witnesses >= first_witnesses && more_witnesses > goal.worth) return conclude(Verdict::too_costly);
    if (!result.lookups.empty()) return result;
    const double count = std::clamp<double>(more_witnesses, 4, first_witnesses + seen.witnesses / 2.0);
    const std::vector<ContextId> drawn = witnesses_.draw(hypothesis.node, static_cast<std::size_t>(count));
    if (drawn.empty()) return conclude(Verdict::too_costly);
    for (const ContextId id : drawn) {
      if (!known_.graph[id].is_read()) result.lookups.push_back({known_.graph[id].node, known_.graph[id].iri});
    }
    if (!result.lookups.empty()) return result;
  }
}

Verifier::Tally Verifier::tally(const Hypothesis& hypothesis, const Candidates::Terms& relied) const {
  // Where many lists are relied on, the tests must be spread over many. A witness counts once for the same reason.
  constexpr std::uint32_t most_for_one_list = 4;
  const std::uint32_t most = relied.size() > std::size_t{2} * most_for_one_list ? most_for_one_list : ~0U;
  const Listings& listings = known_.listings;
  std::set<std::string_view> origins;
  for (const TermId document : relied) origins.insert(listings.origin_of(document));
  const Edge far_kind = reversed(hypothesis.kind);
  Tally tally;
  std::map<TermId, std::uint32_t> uses;
  for (const ContextId id : witnesses_.at(hypothesis.node)) {
    const TermId witness = known_.graph[id].iri;
    if (!known_.graph[id].is_read()) continue;
    ++tally.witnesses;
    bool is_test = false, is_miss = false;
    std::vector<TermId> unread;
    for_each_neighbour(known_.store, witness, hypothesis.kind, [&](TermId end) {
      // A blank node has no document to list the link. It can only stand where the far end is a variable.
      if (known_.store.dictionary[end].is_blank() && has_variable_far_end(known_, hypothesis)) is_miss = true;
      if (!listings.lists(witness, {hypothesis.kind.predicate, end, hypothesis.kind.incoming})) return;
      if (!origins.contains(listings.origin_of(end))) return;
      if (!known_.graph.is_read(end)) return unread.push_back(end);
      if (!listings.describes(end)) return;
      const bool is_listed = listings.lists(end, {far_kind.predicate, witness, far_kind.incoming});
      if (listings.cap_risk(end, far_kind) != Listings::CapRisk::none) {
        ++tally.at_risk[end].tests;
        if (!is_listed) return void(++tally.at_risk[end].misses);
      }
      is_miss = is_miss || !is_listed;
      is_test = is_test || ++uses[end] <= most;
    });
    if (is_test || is_miss) {
      ++tally.pooled.tests;
      tally.pooled.misses += is_miss ? 1 : 0;
      continue;
    }
    for (const TermId end : unread) tally.unread_ends[end] = std::min(most, tally.unread_ends[end] + 1);
  }
  return tally;
}

std::vector<TermId> Verifier::best_ends(const Tally& tally, double lacking) {
  constexpr double good_test_rate = 0.6;
  std::vector<std::pair<std::uint32_t, TermId>> ranked;
  ranked.reserve(tally.unread_ends.size());
  for (const auto& [end, tests] : tally.unread_ends) ranked.emplace_back(tests, end);
  std::ranges::sort(ranked, std::greater());
  const bool has_shared = !ranked.empty() && ranked.front().first > 1;
  const std::uint32_t least = has_shared || tally.pooled.tests > good_test_rate * tally.witnesses ? 2 : 1;
  std::vector<TermId> ends;
  for (const auto& [tests, end] : ranked) {
    if (lacking <= 0 || tests < least) break;
    ends.push_back(end);
    lacking -= tests;
  }
  return ends;
}

}  // namespace wend::heuristics
