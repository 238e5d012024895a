#pragma once

#include <boost/describe/enum.hpp>
#include <map>
#include <vector>
#include "heuristics/both_ends/candidates.hpp"
#include "heuristics/both_ends/witnesses.hpp"

namespace wend::heuristics {

/// A document to be read for the sake of a query node, though perhaps no row hangs on it.
struct ExtraLookup {
  NodeId node = 0;
  TermId iri = rdf::no_term;
};

/// Tests hypotheses on a random sample. A *test* is a witness whose document states a link, together with the document
/// at that link's other end. It is a *miss* if the second does not list the link. Whether the link leads to a row does
/// not matter, which makes tests far cheaper to come by than the rows of an audit.
///
/// Tests on any document of the same hosts count, as a host is taken to omit links regardless of the document, but for
/// cutting long lists. So a list that may have been cut is tested by itself as well.
class Verifier {
 public:
  enum class Verdict : std::uint8_t { open, holds, refuted, list_is_cut, too_costly };
  BOOST_DESCRIBE_NESTED_ENUM(Verdict, open, holds, refuted, list_is_cut, too_costly)

  struct Goal {
    double tolerance = 0;            ///< The share of the links that may be unlisted.
    double worth = 0;                ///< The look-ups that a verified hypothesis would save.
    std::uint32_t other_misses = 0;  ///< Of the query's other hypotheses, which share the tolerance.
    bool is_pilot = false;           ///< A few tests will do, if none misses.
    bool is_spot_check = false;      ///< The same, as an earlier query has verified it. Long lists are still tested.
  };
  struct Result {
    Verdict verdict = Verdict::open;
    std::uint32_t tests = 0, misses = 0;
    TermId cut = rdf::no_term;
    std::vector<ExtraLookup> lookups;  ///< What to read before asking again, while the verdict is open.
  };

  Verifier(const Knowledge& knowledge, Witnesses& witnesses) : known_(knowledge), witnesses_(witnesses) {}

  /// `relied` are the documents whose lists stand in for look-ups.
  Result advance(const Hypothesis& hypothesis, const Candidates::Terms& relied, const Goal& goal);

  /// The upper bound on the misses to expect, when so many were seen.
  static double miss_bound(std::uint32_t misses);

 private:
  struct Count {
    std::uint32_t tests = 0, misses = 0;
  };
  struct Tally {
    Count pooled;
    std::uint32_t witnesses = 0;
    std::map<TermId, Count> at_risk;              ///< By the document whose list may have been cut.
    std::map<TermId, std::uint32_t> unread_ends;  ///< How many tests each would give.
  };

  [[nodiscard]] Tally tally(const Hypothesis& hypothesis, const Candidates::Terms& relied) const;
  /// The unread documents that give the most tests for a request, if they beat drawing more witnesses.
  [[nodiscard]] static std::vector<TermId> best_ends(const Tally& tally, double lacking);

  Knowledge known_;
  Witnesses& witnesses_;
};

}  // namespace wend::heuristics
