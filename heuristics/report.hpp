#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "heuristics/settings.hpp"

/// What pruning did and why, in words and figures.
namespace wend::heuristics {

struct Pruned {
  Reason reason =
      Reason::audit;  ///< Never one after `audit`, which a released client would refuse: those are a `bypass`.
  std::uint64_t lookups = 0;
  std::string detail;  ///< The name of the reason, if it is one of those later ones.

  static Pruned of(Reason reason, std::uint64_t lookups);
  /// The name of the true reason.
  [[nodiscard]] std::string name() const;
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
  bool is_path = false;  ///< It stands for the resources that a path crosses.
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

/// Something about a host that was tested on a sample, so as to rely on it.
struct HypothesisReport {
  std::string kind;     ///< "incoming_links" or "redirects".
  std::string subject;  ///< A query node and a predicate, or a pattern of URLs and where they lead.
  std::string verdict;  ///< "adopted" (and not tested in full), "verified", "refuted", "list_is_cut" or "too_costly".
  std::uint64_t checked = 0, agreed = 0;
  bool remembered = false;  ///< An earlier query has verified it, and this one made a spot check.
  bool operator==(const HypothesisReport&) const = default;
};

struct Report {
  std::vector<NodeReport> nodes;
  std::vector<LinkReport> links;
  std::uint32_t audits = 0;
  std::vector<HypothesisReport> hypotheses;
  std::uint64_t constants_read = 0, far_end_documents = 0;
  std::uint64_t redirects_bypassed = 0;  ///< The requests that were saved.
  std::uint64_t facts_recalled = 0;      ///< From the memory of earlier queries.
  std::uint64_t operators_deferred = 0;  ///< OPTIONAL and MINUS that were moved behind later patterns.
  std::uint64_t shortcut_targets = 0;    ///< The targets of large shortcuts that were fetched.
  bool rows_first = false;               ///< LIMIT or a budget has changed the order of the look-ups.
  std::vector<std::string> not_pruned;   ///< Each place where pruning is off, and why.
  bool operator==(const Report&) const = default;
};

/// How often each way of saving requests was taken, under the name that metrics and the glossary give it.
std::vector<std::pair<std::string_view, std::uint64_t>> measures_of(const Report& report);

}  // namespace wend::heuristics
