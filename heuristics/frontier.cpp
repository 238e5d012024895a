#include "heuristics/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

namespace wend::heuristics {

namespace {

/// What a group brought counts this much less after each further look-up, since yields fall.
constexpr double fading = 0.998;
/// A group that was never tried is taken to be so many times as good as the typical look-up.
constexpr double optimism = 8;
/// An audit draws at least so many from each group.
constexpr std::size_t least_draws = 4;

}  // namespace

void Frontier::Group::charge(std::uint32_t lookups) {
  const double kept = std::pow(fading, lookups);
  recent_rows *= kept;
  recent_cost = recent_cost * kept + (1 - kept) / (1 - fading);
}

double Frontier::Group::worth(std::size_t more, double typical_yield) const {
  // Look-ups that have shown nothing yet count as fruitless, so that a group is not emptied on little evidence.
  const auto all = static_cast<double>(tried + more + 1) + prior_lookups;
  return recent_rows / (recent_cost + 1) * (static_cast<double>(ended + 1) + prior_lookups) / all +
         optimism * typical_yield / all;
}

void Frontier::assign(const GroupAssignment& assignment) {
  Member& member = members_[assignment.context];
  if (member.waits) remove(member);
  const std::uint32_t number = group_for(assignment.group);
  Group& group = groups_[number];
  member = {
      .key = group.key, .group = number, .place = static_cast<std::uint32_t>(group.waiting.size()), .waits = true};
  group.waiting.push_back(assignment.context);
}

void Frontier::withdraw(std::uint32_t context) {
  const auto member = members_.find(context);
  if (member == members_.end() || !member->second.waits) return;
  remove(member->second);
  members_.erase(member);
}

void Frontier::set_prior(const GroupPrior& prior) {
  constexpr double most_weight = 24;
  const auto number = numbers_.find(prior.group);
  if (number == numbers_.end() || prior.lookups == 0) return;
  Group& group = groups_[number->second];
  group.prior_lookups = std::min<double>(most_weight, prior.lookups);
  group.recent_cost += group.prior_lookups;
  group.recent_rows += group.prior_lookups * prior.rows / prior.lookups;
}

void Frontier::take(std::uint32_t context) {
  const auto member = members_.find(context);
  if (member == members_.end() || !member->second.waits) return;
  remove(member->second);
  ++groups_[member->second.group].tried;
}

void Frontier::credit(const LookupYield& credit) {
  const auto entry = members_.find(credit.context);
  if (entry == members_.end()) return;
  Member& member = entry->second;
  Group& group = groups_[member.group];
  if (member.waits || group.key != member.key) return;
  const std::uint32_t its_own = std::exchange(member.has_ended, true) ? 0 : 1;
  group.ended += its_own;
  group.charge(its_own + credit.lookups);
  group.recent_rows += credit.rows;
  if (credit.rows > 0 && !std::exchange(member.fruitful, true)) ++group.fruitful;
}

std::vector<Offer> Frontier::offer(std::size_t count, double typical_yield, Random& random) {
  std::vector<std::size_t> offered(groups_.size());
  std::priority_queue<std::pair<double, std::size_t>> best;
  const auto rank = [&](std::size_t number) {
    const Group& group = groups_[number];
    if (offered[number] < group.waiting.size()) best.emplace(group.worth(offered[number], typical_yield), number);
  };
  for (std::size_t number = 0; number < groups_.size(); ++number) rank(number);
  std::vector<Offer> offers;
  while (offers.size() < count && !best.empty()) {
    const auto [worth, number] = best.top();
    best.pop();
    offers.push_back({pick(groups_[number], offered[number]++, random), worth});
    rank(number);
  }
  return offers;
}

std::vector<Draw> Frontier::draw(Random& random) {
  std::vector<Draw> draws;
  for (Group& group : groups_) {
    const auto size = static_cast<double>(group.waiting.size());
    const auto floor = static_cast<float>(std::min(1.0, least_draws / size));
    const double offset = random.share();
    for (std::size_t place = 0; place < group.waiting.size(); ++place) {
      const double position = place < least_draws ? 0 : (static_cast<double>(place) + offset) / size;
      draws.push_back({pick(group, place, random), static_cast<float>(position), floor});
    }
  }
  return draws;
}

std::vector<Trait> Frontier::traits() const {
  std::vector<Trait> good, bad;
  std::uint64_t tried = 0, fruitful = 0;
  for (const Group& group : groups_) {
    tried += group.tried;
    fruitful += group.fruitful;
  }
  for (const Group& group : groups_) {
    if (group.tried < least_draws || fruitful == 0 || group.tried == tried) continue;
    const bool is_good = group.fruitful * tried > fruitful * group.tried;
    (is_good ? good : bad).push_back({.group = group.key, .seen = group.tried, .with_results = group.fruitful});
  }
  for (std::vector<Trait>* traits : {&good, &bad}) {
    std::ranges::sort(*traits, std::greater(), &Trait::seen);
    traits->resize(std::min(traits->size(), traits_of_each_kind));
  }
  good.insert(good.end(), bad.begin(), bad.end());
  return good;
}

std::uint32_t Frontier::group_for(std::uint64_t key) {
  if (const auto known = numbers_.find(key); known != numbers_.end()) return known->second;
  auto number = static_cast<std::uint32_t>(groups_.size());
  if (numbers_.size() < capacity_) {
    groups_.emplace_back();
  } else {
    const auto keep = [](const Group& group) { return std::pair(!group.waiting.empty(), group.tried); };
    const auto victim = std::ranges::min_element(groups_.begin() + 1, groups_.end(), {}, keep);
    if (!victim->waiting.empty()) return 0;
    numbers_.erase(victim->key);
    number = static_cast<std::uint32_t>(victim - groups_.begin());
  }
  groups_[number] = {.key = key};
  return numbers_[key] = number;
}

void Frontier::remove(Member& member) {
  std::vector<std::uint32_t>& waiting = groups_[member.group].waiting;
  members_.at(waiting.back()).place = member.place;
  waiting[member.place] = waiting.back();
  waiting.pop_back();
  member.waits = false;
}

std::uint32_t Frontier::pick(Group& group, std::size_t place, Random& random) {
  std::uint32_t& one = group.waiting[place];
  std::uint32_t& other = group.waiting[place + random.below(group.waiting.size() - place)];
  std::swap(members_.at(one).place, members_.at(other).place);
  std::swap(one, other);
  return one;
}

}  // namespace wend::heuristics
