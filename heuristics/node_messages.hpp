#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace wend::heuristics {

// What a query's coordinator and its context nodes tell each other. Each NodeUpdate is answered with one Decision.
// A `context` is the number of a resource at a query node, in the context graph.

/// One edge of the star that describes a resource, in the query's term numbers. With no `other`, any edge of its kind.
struct Edge {
  std::uint32_t predicate = 0, other = 0;
  bool incoming = false;
  auto operator<=>(const Edge&) const = default;
};

struct Resource {
  std::uint32_t context = 0;
  std::vector<Edge> star;
  bool operator==(const Resource&) const = default;
};

struct Outcome {
  std::vector<Edge> star;
  bool results = false;
  bool operator==(const Outcome&) const = default;
};

/// A waiting look-up is new, or more is known of it.
struct GroupAssignment {
  std::uint32_t context = 0;
  std::uint64_t group = 0;
  bool operator==(const GroupAssignment&) const = default;
};

/// What a look-up that was made has since brought and cost, together with those that it led to.
struct LookupYield {
  std::uint32_t context = 0, rows = 0, lookups = 0;
  bool operator==(const LookupYield&) const = default;
};

/// What a group has yielded in an earlier query.
struct GroupPrior {
  std::uint64_t group = 0;
  std::uint32_t rows = 0, lookups = 0;
  bool operator==(const GroupPrior&) const = default;
};

struct NodeUpdate {
  // paper
  std::vector<Resource> resources;  ///< To be judged.
  std::vector<Outcome> outcomes;
  double delta = 1;

  // adaptive
  std::vector<std::uint32_t> withdrawn;  ///< These are needed no longer, unless they are assigned again.
  std::vector<GroupPrior> priors;
  std::vector<GroupAssignment> assignments;
  std::vector<std::uint32_t> taken;  ///< These wait no longer.
  std::vector<LookupYield> credits;
  double typical_yield = 0;  ///< Rows for each look-up, over all query nodes.
  std::uint32_t offers = 0;  ///< How many look-ups to offer.
  bool audit = false;        ///< Put all that waits in the order of a random sample.
  bool operator==(const NodeUpdate&) const = default;
};

/// Which summary a resource resembles.
enum class Likeness : std::uint8_t { results, no_results, neither };

struct Judgement {
  std::uint32_t context = 0;
  Likeness likeness = Likeness::neither;
  bool explore = true;
  bool operator==(const Judgement&) const = default;
};

struct Offer {
  std::uint32_t context = 0;
  double worth = 0;
  bool operator==(const Offer&) const = default;
};

/// A sample of the share f takes the draws with `position` below f, and each then had the chance max(f, `floor`).
struct Draw {
  std::uint32_t context = 0;
  float position = 0, floor = 0;
  bool operator==(const Draw&) const = default;
};

/// An edge or a group, and how often it went with results.
struct Trait {
  Edge edge;
  std::uint64_t group = 0;
  std::uint64_t seen = 0, with_results = 0;
  bool operator==(const Trait&) const = default;
};

/// A Decision names so many traits that go with results, and so many that do not.
inline constexpr std::size_t traits_of_each_kind = 2;

struct Decision {
  std::uint32_t node = 0;
  std::vector<Judgement> judgements;
  std::vector<Offer> offers;
  std::vector<Draw> draws;
  std::vector<Trait> traits;  ///< The most telling ones.
  std::uint32_t summary_size = 0;
  bool operator==(const Decision&) const = default;
};

}  // namespace wend::heuristics
