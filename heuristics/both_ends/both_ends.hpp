#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <vector>
#include "heuristics/both_ends/verifier.hpp"
#include "heuristics/pruner_host.hpp"
#include "heuristics/report.hpp"

namespace wend::heuristics {

/// Works on a query from its far ends as well: reads its constants, reads the far end of a pattern where that has fewer
/// unread documents than the near one, and says which of the plan's look-ups are then needed no longer. It relies on a
/// hypothesis at once, and verifies it only when the query is about to stop without those look-ups.
class BothEnds {
 public:
  enum class Verification : std::uint8_t { open, verified, dropped };

  BothEnds(const PruningTask& task, const ContextGraph& graph);

  void note_document(TermId iri, const rdf::PackedTerms& triples);
  void note_read(TermId iri) { pending_.erase(iri); }

  /// The next document to read.
  std::optional<ExtraLookup> next();
  /// Whether documents that it has asked for are still to come.
  [[nodiscard]] bool is_busy() const { return !pending_.empty(); }
  /// Whether the documents still to come are the far end of a pattern, which may take long to read.
  [[nodiscard]] bool reads_far_end() const { return is_busy() && reads_far_end_; }

  /// Stops working from the far ends, because matches may lie in other documents than those at a pattern's ends. All
  /// look-ups are then needed. False if it had stopped already.
  bool give_up();
  /// Works out anew what is needed, and what to read. It must not be busy. Unless `wants_rows_first`, it verifies what
  /// a far end rests on before it reads that.
  void review(bool wants_rows_first);
  [[nodiscard]] bool needs(ContextId context) const;
  /// Why a look-up at the node is not needed, given that it is not.
  [[nodiscard]] Reason reason_at(NodeId node) const;

  /// Goes on verifying the hypotheses in use. `audit_share` gives the share of a node's waiting look-ups that an audit
  /// would read in their place. While the result is `open`, it is busy. After `dropped`, more may be needed.
  Verification verify(const std::function<double(NodeId)>& audit_share);
  /// The share of the rows that unlisted links are expected to hide.
  [[nodiscard]] double expected_loss() const;
  /// The share of the tolerated loss that the misses seen have used up.
  [[nodiscard]] double used_tolerance() const;

  [[nodiscard]] std::vector<HypothesisReport> reports() const;
  /// Enters each hypothesis in the memory: `trials` are its tests, and `hits` its misses.
  void memorize() const;
  [[nodiscard]] std::uint64_t constants_read() const { return constants_read_; }
  [[nodiscard]] std::uint64_t far_end_documents() const;

 private:
  struct Record {
    Verifier::Verdict verdict = Verifier::Verdict::open;
    bool is_verified = false, is_remembered = false;
    std::uint32_t tests = 0, misses = 0;
    std::string memory_key;  ///< Empty where several hosts take part.
  };

  bool read_constants();
  void read_best_far_end(bool wants_rows_first);
  /// Tests the hypotheses without which the far end of a pattern would be read in vain.
  Verification prepare_far_end(std::size_t number, double gain, bool wants_rows_first);
  /// How many look-ups it would save in the end to read a far end, less its own.
  [[nodiscard]] double gain_of(std::size_t number, const Candidates::FarEnd& end) const;
  /// The share of the documents at the near end that link to none of the far end.
  [[nodiscard]] double excluded_share(const RequiredPattern& pattern, const Candidates::FarEnd& end) const;
  [[nodiscard]] double saved_by(const Hypothesis& hypothesis, const std::function<double(NodeId)>& audit_share) const;
  Verification test(const Hypothesis& hypothesis, const Candidates::Terms& relied, Verifier::Goal goal);
  [[nodiscard]] std::string memory_key(const Hypothesis& hypothesis, const Candidates::Terms& relied) const;
  [[nodiscard]] std::uint32_t misses_in_use() const;
  void order(const ExtraLookup& lookup);

  const PruningTask& task_;
  const ContextGraph& graph_;
  Listings listings_;
  Knowledge known_;
  Witnesses witnesses_{known_, task_.seed ^ 0x9e3779b97f4a7c15U};
  Verifier verifier_{known_, witnesses_};
  bool applies_;  ///< Whether any pattern could ever be answered from its far end.
  Candidates::Distrust distrust_;
  std::optional<Candidates> candidates_;
  std::map<Hypothesis, Record> records_;
  std::map<std::size_t, std::size_t> spent_, last_step_;  ///< By pattern: the documents read for its far end.
  std::deque<ExtraLookup> queue_;
  boost::unordered_flat_set<TermId> pending_;  ///< In the queue or under way.
  std::uint64_t constants_read_ = 0;
  bool reads_far_end_ = false;
};

}  // namespace wend::heuristics
