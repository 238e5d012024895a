#include "heuristics/both_ends/candidates.hpp"

#include <algorithm>
#include "base/checkpoint.hpp"
#include "heuristics/edges.hpp"

namespace wend::heuristics {

namespace {

using evaluation::Place;
using Kind = RequiredPattern::Kind;
using Terms = Candidates::Terms;
using Bounds = std::map<evaluation::Slot, Terms>;

/// Further UNIONs of a query are not split.
constexpr std::size_t most_conjunctions = 32;

bool is_bounded(const Bounds& bounds, Place place) { return !place.is_slot() || bounds.contains(place.slot); }

/// The place must be bounded.
std::vector<TermId> members_of(const Bounds& bounds, Place place) {
  if (!place.is_slot()) return {place.constant};
  const Terms& terms = bounds.at(place.slot);
  return {terms.begin(), terms.end()};
}

/// Whether the bound has changed. `terms` holds only what it allowed so far.
bool tighten(Bounds& bounds, Place place, Terms terms) {
  if (!place.is_slot()) return false;
  const auto [entry, is_new] = bounds.try_emplace(place.slot);
  if (!is_new && entry->second == terms) return false;
  entry->second = std::move(terms);
  return true;
}

template <class Visit>
void for_each_step(const evaluation::Store& store, const RequiredPattern& pattern, bool from_far, TermId resource,
                   const Visit& visit) {
  checkpoint(4);
  for (const RequiredPattern::Step& step : pattern.steps) {
    for_each_neighbour(store, resource, from_far ? reversed(near_edge(step)) : near_edge(step), visit);
  }
}

}  // namespace

Candidates::Candidates(const Knowledge& knowledge, const Distrust& distrust) : known_(knowledge), distrust_(distrust) {
  expand_unions();
  for (Conjunction& conjunction : conjunctions_) solve(conjunction);
  find_far_ends();
}

bool Candidates::needs(NodeId node, TermId iri) const {
  const evaluation::Slot slot = known_.graph.node(node).slot;
  return std::ranges::any_of(conjunctions_, [&](const Conjunction& conjunction) {
    const auto bound = conjunction.bounds.find(slot);
    return conjunction.needed.contains(node) && (bound == conjunction.bounds.end() || bound->second.contains(iri));
  });
}

void Candidates::expand_unions() {
  std::map<std::uint32_t, std::uint32_t> widths;
  for (const RequiredPattern& pattern : known_.patterns) {
    for (const RequiredPattern::Branch& branch : pattern.branches) widths[branch.of_union] = branch.width;
  }
  std::size_t count = 1;
  std::map<std::uint32_t, std::size_t> strides;
  for (const auto& [of_union, width] : widths) {
    if (count * width <= most_conjunctions) strides[of_union] = std::exchange(count, count * width);
  }
  std::set<std::vector<std::size_t>> seen;
  for (std::size_t choice = 0; choice < count; ++choice) {
    Conjunction conjunction;
    for (std::size_t number = 0; number < known_.patterns.size(); ++number) {
      const RequiredPattern& pattern = known_.patterns[number];
      const auto is_split = [&](const RequiredPattern::Branch& branch) { return strides.contains(branch.of_union); };
      const auto is_left_out = [&](const RequiredPattern::Branch& branch) {
        return is_split(branch) && choice / strides.at(branch.of_union) % branch.width != branch.index;
      };
      if (std::ranges::any_of(pattern.branches, is_left_out)) continue;
      conjunction.patterns.push_back(number);
      if (pattern.kind == Kind::other || !std::ranges::all_of(pattern.branches, is_split)) {
        conjunction.opaque.insert(number);
      }
    }
    if (seen.insert(conjunction.patterns).second) conjunctions_.push_back(std::move(conjunction));
  }
}

void Candidates::solve(Conjunction& conjunction) {
  // A pattern is answered from its far end only when nothing more follows from the near ends, so that no hypothesis is
  // used without need. Cycles can go on narrowing for long, and any number of rounds is sound.
  constexpr int most_rounds = 4;
  while (answer_one(conjunction, false) || answer_one(conjunction, true)) {
    bool changed = conjunction.answered.size() > 1;
    for (int round = 0; changed && round < most_rounds; ++round) {
      changed = false;
      for (const auto& [number, from_far] : conjunction.answered) changed = narrow(conjunction, number) || changed;
    }
  }
  for (const std::size_t number : conjunction.patterns) {
    const auto node = known_.patterns[number].node;
    if (node && !conjunction.answered.contains(number)) conjunction.needed.insert(*node);
  }
}

bool Candidates::answer_one(Conjunction& conjunction, bool from_far) {
  for (const std::size_t number : conjunction.patterns) {
    if (conjunction.answered.contains(number) || conjunction.opaque.contains(number)) continue;
    const RequiredPattern& pattern = known_.patterns[number];
    if (pattern.kind != Kind::values) {
      const Side side = side_of(conjunction, number, from_far);
      if (!side.is_usable || !side.unread.empty()) continue;
      for (std::size_t i = 0; from_far && i < pattern.steps.size(); ++i) {
        relied_[{*pattern.node, near_edge(pattern.steps[i])}].insert(side.documents.begin(), side.documents.end());
      }
    }
    conjunction.answered[number] = from_far;
    narrow(conjunction, number);
    return true;
  }
  return false;
}

bool Candidates::narrow(Conjunction& conjunction, std::size_t number) const {
  const RequiredPattern& pattern = known_.patterns[number];
  const bool from_far = conjunction.answered.at(number);
  const Place from = from_far ? pattern.far : pattern.near;
  const Place to = from_far || pattern.kind == Kind::values ? pattern.near : pattern.far;
  const auto bound = conjunction.bounds.find(to.slot);
  // No other document can list a blank node, so a bound that comes from one says nothing of blank nodes.
  const auto allows = [&](TermId term) {
    if (!to.is_slot()) return term == to.constant;
    return bound == conjunction.bounds.end() || bound->second.contains(term) ||
           known_.store.dictionary[term].is_blank();
  };
  Terms sources, targets;
  if (pattern.kind == Kind::values) {
    std::ranges::copy_if(pattern.values, std::inserter(targets, targets.end()), allows);
    return tighten(conjunction.bounds, to, std::move(targets));
  }
  std::vector<TermId> members = members_of(conjunction.bounds, from);
  if (pattern.kind == Kind::path) {
    if (pattern.reflexive) std::ranges::copy_if(members, std::inserter(targets, targets.end()), allows);
    const Terms crossed = side_of(conjunction, number, from_far).documents;
    members.assign(crossed.begin(), crossed.end());
  }
  for (const TermId member : members) {
    for_each_step(known_.store, pattern, from_far, member, [&](TermId other) {
      if (!allows(other)) return;
      sources.insert(member);
      targets.insert(other);
    });
  }
  const bool changed = tighten(conjunction.bounds, to, std::move(targets));
  return (pattern.kind == Kind::triple && tighten(conjunction.bounds, from, std::move(sources))) || changed;
}

Candidates::Side Candidates::side_of(const Conjunction& conjunction, std::size_t number, bool from_far) const {
  const RequiredPattern& pattern = known_.patterns[number];
  const Place place = from_far ? pattern.far : pattern.near;
  const auto is_distrusted = [&](const RequiredPattern::Step& step) {
    return distrust_.hypotheses.contains({*pattern.node, near_edge(step)});
  };
  if (!is_bounded(conjunction.bounds, place) ||
      (from_far && (!pattern.node || std::ranges::any_of(pattern.steps, is_distrusted)))) {
    return {.is_usable = false};
  }
  std::vector<TermId> agenda = members_of(conjunction.bounds, place);
  const std::size_t members = agenda.size();
  Side side{.documents = {agenda.begin(), agenda.end()}};
  for (std::size_t i = 0; i < agenda.size(); ++i) {
    const TermId resource = agenda[i];
    if (known_.store.dictionary.is_iri(resource) && !known_.graph.is_read(resource)) {
      side.unread.push_back(resource);
      if (!from_far) break;  // The plan reads the near end, so only that one is missing matters.
      continue;
    }
    if (from_far &&
        (distrust_.documents.contains(resource) || (i < members && !may_rely_on(conjunction, pattern, resource)))) {
      return {.is_usable = false};
    }
    if (pattern.kind != Kind::path) continue;
    for_each_step(known_.store, pattern, from_far, resource, [&](TermId next) {
      if (side.documents.insert(next).second) agenda.push_back(next);
    });
  }
  return side;
}

bool Candidates::may_rely_on(const Conjunction& conjunction, const RequiredPattern& pattern, TermId member) const {
  if (!pattern.far.is_slot()) {
    return std::ranges::any_of(pattern.steps, [&](const RequiredPattern::Step& step) {
      return known_.listings.length(member, reversed(near_edge(step))) > 0;
    });
  }
  if (known_.store.dictionary[member].is_literal()) return false;
  // A resource with no document gives exact mode no row either, if a pattern hangs on it.
  return known_.listings.describes(member) || std::ranges::any_of(conjunction.patterns, [&](std::size_t number) {
           const RequiredPattern& other = known_.patterns[number];
           return other.kind == Kind::triple && other.near.slot == pattern.far.slot;
         });
}

void Candidates::find_far_ends() {
  std::set<std::size_t> without;
  for (const Conjunction& conjunction : conjunctions_) {
    const auto is_open = [&](std::size_t number) { return !conjunction.answered.contains(number); };
    for (const std::size_t number : conjunction.patterns) {
      if (!is_open(number)) continue;
      const bool is_opaque = conjunction.opaque.contains(number);
      const Side side = is_opaque ? Side{.is_usable = false} : side_of(conjunction, number, true);
      if (!side.is_usable) {
        without.insert(number);
        continue;
      }
      FarEnd& end = far_ends_[number];
      end.members.insert(side.documents.begin(), side.documents.end());
      end.unread.insert(side.unread.begin(), side.unread.end());
      end.frees_node =
          end.frees_node && std::ranges::none_of(conjunction.patterns, [&](std::size_t other) {
            return other != number && is_open(other) && known_.patterns[other].node == known_.patterns[number].node;
          });
    }
  }
  for (const std::size_t number : without) far_ends_.erase(number);
}

}  // namespace wend::heuristics
