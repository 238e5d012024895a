#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <set>
#include <vector>
#include "heuristics/both_ends/hypothesis.hpp"

namespace wend::heuristics {

/// The values that each variable can still take, found by semi-joins over the documents that were read.
///
/// A pattern is *answered* once all the candidates at one of its ends are known and read, as their documents then hold
/// each of its matches. That bounds the candidates at its other end. At the near end, which the plan reads, this is how
/// exact mode works. At the far end it rests on a Hypothesis. A look-up is needed only if its resource is a candidate,
/// and a pattern that hangs on it is not answered.
class Candidates {
 public:
  using Terms = boost::unordered_flat_set<TermId>;

  /// What must not be relied on.
  struct Distrust {
    std::set<Hypothesis> hypotheses;
    std::set<TermId> documents;  ///< Their lists are cut.
  };

  /// Documents that would answer a pattern from its far end. For a path they are only the next step.
  struct FarEnd {
    Terms members;
    std::set<TermId> unread;
    bool frees_node = true;  ///< No other pattern would need the documents at the near end.
  };

  Candidates(const Knowledge& knowledge, const Distrust& distrust);

  [[nodiscard]] bool needs(NodeId node, TermId iri) const;
  /// For each hypothesis in use, the documents whose lists are relied on.
  [[nodiscard]] const std::map<Hypothesis, Terms>& relied() const { return relied_; }
  /// By the number of the pattern.
  [[nodiscard]] const std::map<std::size_t, FarEnd>& far_ends() const { return far_ends_; }

 private:
  /// The query with one branch chosen of each UNION.
  struct Conjunction {
    std::vector<std::size_t> patterns;
    std::set<std::size_t> opaque;          ///< They need their documents, and bound nothing.
    std::map<std::size_t, bool> answered;  ///< True if from the far end.
    std::map<evaluation::Slot, Terms> bounds;
    std::set<NodeId> needed;
  };
  /// What can be reached from one end of a pattern.
  struct Side {
    Terms documents;
    std::vector<TermId> unread;
    bool is_usable = true;
  };

  void expand_unions();
  void solve(Conjunction& conjunction);
  /// Whether a pattern that was not answered now is.
  bool answer_one(Conjunction& conjunction, bool from_far);
  /// Whether any bound has changed.
  bool narrow(Conjunction& conjunction, std::size_t number) const;
  [[nodiscard]] Side side_of(const Conjunction& conjunction, std::size_t number, bool from_far) const;
  [[nodiscard]] bool may_rely_on(const Conjunction& conjunction, const RequiredPattern& pattern, TermId member) const;
  void find_far_ends();

  Knowledge known_;
  Distrust distrust_;
  std::vector<Conjunction> conjunctions_;
  std::map<Hypothesis, Terms> relied_;
  std::map<std::size_t, FarEnd> far_ends_;
};

}  // namespace wend::heuristics
