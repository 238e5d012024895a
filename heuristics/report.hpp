#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "heuristics/settings.hpp"

/// What pruning did and why, in words and figures.
namespace wend::heuristics {

struct Pruned {
  Reason reason = Reason::audit;
  std::uint64_t lookups = 0;
  bool operator==(const Pruned&) const = default;
};

/// Something that told the resources with results from those without.
struct Feature {
  std::string text;
  double with_results = 0;  ///< The share of the resources with this feature that led to results.
  std::uint64_t seen = 0;
  bool operator==(const Feature&) const = default;
};

struct NodeReport {
  std::string node;  ///< "?student", or an IRI as the query writes it.
  std::uint64_t fetched = 0;
  std::uint64_t waiting = 0;
  std::vector<Pruned> pruned;
  std::uint64_t summary_size = 0;  ///< Edges or groups that its summaries hold.
  std::vector<Feature> features;
  bool operator==(const NodeReport&) const = default;
};

enum class LinkUse : std::uint8_t { bypass, shortcut };
BOOST_DESCRIBE_ENUM(LinkUse, bypass, shortcut)

enum class Verdict : std::uint8_t { adopted, verified, dropped };
BOOST_DESCRIBE_ENUM(Verdict, adopted, verified, dropped)

/// A link between two query nodes that the query does not name.
struct LinkReport {
  LinkUse use = LinkUse::bypass;
  std::string from, predicate, to;  ///< The predicate starts with "^" if it is followed backwards.
  Verdict verdict = Verdict::adopted;
  std::uint64_t checked = 0, agreed = 0;
  bool operator==(const LinkReport&) const = default;
};

struct Report {
  std::vector<NodeReport> nodes;
  std::vector<LinkReport> links;
  std::uint32_t audits = 0;
  bool operator==(const Report&) const = default;
};

}  // namespace wend::heuristics
