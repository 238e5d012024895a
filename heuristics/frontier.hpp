#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <vector>
#include "heuristics/node_messages.hpp"
#include "heuristics/random.hpp"

namespace wend::heuristics {

/// The look-ups that wait at one query node, in up to K groups of those that look alike, with what each group's
/// look-ups have brought and cost.
class Frontier {
 public:
  /// The key of the group that takes the look-ups whose own group finds no room among the K.
  static constexpr std::uint64_t rest = 0;

  explicit Frontier(std::size_t capacity) : capacity_(capacity), groups_(1) {}

  void assign(const GroupAssignment& assignment);
  void withdraw(std::uint32_t context);
  /// A prior counts as a few look-ups, so that the group's own soon outweigh it.
  void set_prior(const GroupPrior& prior);
  /// The look-up is being made, and waits no longer.
  void take(std::uint32_t context);
  /// The first credit for a look-up says that it has ended.
  void credit(const LookupYield& credit);

  /// The best look-ups, best first, each picked at random from its group. They wait on until they are taken.
  std::vector<Offer> offer(std::size_t count, double typical_yield, Random& random);
  /// All waiting look-ups in random order, stratified: each group is spread evenly over the positions from 0 to 1.
  std::vector<Draw> draw(Random& random);

  /// The groups that have brought the most, and those that have cost the most for little.
  [[nodiscard]] std::vector<Trait> traits() const;
  [[nodiscard]] std::size_t size() const { return numbers_.size(); }

 private:
  struct Group {
    std::uint64_t key = rest;
    std::vector<std::uint32_t> waiting;
    double recent_rows = 0, recent_cost = 0;
    double prior_lookups = 0;
    std::uint64_t tried = 0, ended = 0, fruitful = 0;

    void charge(std::uint32_t lookups);
    /// The rows to expect of its next look-up, if `more` were under way already.
    [[nodiscard]] double worth(std::size_t more, double typical_yield) const;
  };
  struct Member {
    std::uint64_t key = rest;
    std::uint32_t group = 0, place = 0;
    bool waits = false, has_ended = false, fruitful = false;
  };

  std::uint32_t group_for(std::uint64_t key);
  void remove(Member& member);
  /// Swaps a random one of the group's members from `place` on into `place`.
  std::uint32_t pick(Group& group, std::size_t place, Random& random);

  std::size_t capacity_;
  std::vector<Group> groups_;
  boost::unordered_flat_map<std::uint64_t, std::uint32_t> numbers_;
  boost::unordered_flat_map<std::uint32_t, Member> members_;
};

}  // namespace wend::heuristics
