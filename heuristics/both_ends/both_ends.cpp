#include "heuristics/both_ends/both_ends.hpp"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include "heuristics/both_ends/forecast.hpp"
#include "heuristics/edges.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::heuristics {

namespace {

/// The query's constants are read once it has so many contexts for each, so that a small query does not grow by much.
constexpr std::size_t waiting_per_constant = 16;
/// About what a verification costs. A hypothesis that saves less is not worth one.
constexpr double verification_cost = 48;

std::set<TermId> far_end_predicates(const std::vector<RequiredPattern>& patterns) {
  std::set<TermId> predicates;
  for (const RequiredPattern& pattern : patterns) {
    for (const RequiredPattern::Step& step : pattern.steps) {
      if (pattern.node) predicates.insert(step.predicate);
    }
  }
  return predicates;
}

/// Whether the far end is a constant whose document may list the pattern's matches. That of a class hardly ever does.
bool ends_in_constant(const RequiredPattern& pattern, const rdf::Dictionary& terms) {
  const auto is_type = [&](const RequiredPattern::Step& step) {
    return !step.inverse && terms[step.predicate].value == rdf::vocabulary::rdf_type;
  };
  return pattern.node && terms.is_iri(pattern.far.constant) && !std::ranges::all_of(pattern.steps, is_type);
}

/// Whether the candidates at some far end can become known by another way than the pattern itself. That takes a
/// constant or a cycle, and so more patterns than a tree over the variables has.
bool has_far_end(const std::vector<RequiredPattern>& patterns, const rdf::Dictionary& terms) {
  std::set<evaluation::Slot> bound;
  return std::ranges::any_of(patterns, [&](const RequiredPattern& pattern) {
    if (pattern.kind == RequiredPattern::Kind::values) return !bound.insert(pattern.near.slot).second;
    if (pattern.kind == RequiredPattern::Kind::other) return false;
    bound.insert(pattern.near.slot);
    return pattern.far.is_slot() ? !bound.insert(pattern.far.slot).second : ends_in_constant(pattern, terms);
  });
}

}  // namespace

BothEnds::BothEnds(const PruningTask& task, const ContextGraph& graph)
    : task_(task),
      graph_(graph),
      listings_(task.store, far_end_predicates(task.evaluation.outline().required)),
      known_{task.evaluation.outline().required, task.store, graph, listings_},
      applies_(has_far_end(known_.patterns, task.store.dictionary)) {}

void BothEnds::note_document(TermId iri, const rdf::PackedTerms& triples) {
  if (applies_) listings_.add(iri, triples);
}

std::optional<ExtraLookup> BothEnds::next() {
  if (queue_.empty()) return std::nullopt;
  const ExtraLookup lookup = queue_.front();
  queue_.pop_front();
  return lookup;
}

void BothEnds::order(const ExtraLookup& lookup) {
  if (!graph_.is_read(lookup.iri) && pending_.insert(lookup.iri).second) queue_.push_back(lookup);
}

bool BothEnds::give_up() {
  candidates_.reset();
  records_.clear();
  return std::exchange(applies_, false);
}

void BothEnds::review(bool wants_rows_first) {
  reads_far_end_ = false;
  if (!applies_ || read_constants()) return;
  candidates_.emplace(known_, distrust_);
  if (task_.settings.both_ends) read_best_far_end(wants_rows_first);
}

bool BothEnds::read_constants() {
  if (!task_.settings.constants) return false;
  std::map<TermId, NodeId> constants;
  for (const RequiredPattern& pattern : known_.patterns) {
    // Another host will not know the links from this one.
    if (!ends_in_constant(pattern, task_.store.dictionary) || !listings_.knows_host_of(pattern.far.constant)) continue;
    if (!graph_.is_read(pattern.far.constant)) constants.try_emplace(pattern.far.constant, *pattern.node);
  }
  if (graph_.size() < waiting_per_constant * constants.size()) return false;
  for (const auto& [iri, node] : constants) order({node, iri});
  constants_read_ += constants.size();
  return is_busy();
}

void BothEnds::read_best_far_end(bool wants_rows_first) {
  std::optional<std::size_t> best;
  double best_gain = verification_cost;
  for (const auto& [number, end] : candidates_->far_ends()) {
    const evaluation::Place far = known_.patterns[number].far;
    if (!far.is_slot() && !graph_.is_read(far.constant)) continue;
    const double gain = gain_of(number, end);
    if (gain <= best_gain) continue;
    best = number;
    best_gain = gain;
  }
  if (!best) return;
  const Verification verification = prepare_far_end(*best, best_gain, wants_rows_first);
  if (verification == Verification::dropped) read_best_far_end(wants_rows_first);
  if (verification != Verification::verified) return;
  const RequiredPattern& pattern = known_.patterns[*best];
  const Candidates::FarEnd& end = candidates_->far_ends().at(*best);
  for (const TermId iri : end.unread) {
    witnesses_.disqualify(iri);
    order({*pattern.node, iri});
  }
  spent_[*best] += last_step_[*best] = end.unread.size();
  reads_far_end_ = true;
}

BothEnds::Verification BothEnds::prepare_far_end(std::size_t number, double gain, bool wants_rows_first) {
  const RequiredPattern& pattern = known_.patterns[number];
  const Candidates::FarEnd end = candidates_->far_ends().at(number);
  if (static_cast<double>(spent_[number] + end.unread.size()) < verification_cost) return Verification::verified;
  for (const RequiredPattern::Step& step : pattern.steps) {
    const Verification verification =
        test({*pattern.node, near_edge(step)}, end.members, {.worth = gain / 2, .is_pilot = true});
    if (verification != Verification::verified) return verification;
  }
  for (const auto& [hypothesis, relied] : std::map(candidates_->relied())) {
    const bool bounds_far_end = graph_.node(hypothesis.node).slot == pattern.far.slot;
    if (wants_rows_first || !task_.settings.incoming_links || !bounds_far_end) continue;
    if (const Verification verification = test(hypothesis, relied, {.worth = gain / 2});
        verification != Verification::verified)
      return verification;
  }
  return Verification::verified;
}

double BothEnds::gain_of(std::size_t number, const Candidates::FarEnd& end) const {
  // Of the look-ups saved, an audit would have saved some anyway.
  constexpr double margin = 0.8;
  const RequiredPattern& pattern = known_.patterns[number];
  const double near = forecast_lookups(graph_, *candidates_, *pattern.node);
  const auto far = static_cast<double>(end.unread.size());
  const double saved = margin * near * (end.frees_node ? 1 : excluded_share(pattern, end));
  if (pattern.kind != RequiredPattern::Kind::path) return saved - far;
  // The far end of a path shows its size only step by step. It may cost a small share of the look-ups, and more while
  // its steps shrink.
  constexpr double stake = 0.06;
  const auto spent = spent_.find(number);
  const double so_far = spent == spent_.end() ? 0 : static_cast<double>(spent->second);
  const bool shrinks = so_far > 0 && end.unread.size() < last_step_.at(number);
  return shrinks || so_far + far <= stake * static_cast<double>(graph_.size()) ? saved - 2 * far : 0;
}

double BothEnds::excluded_share(const RequiredPattern& pattern, const Candidates::FarEnd& end) const {
  double read = 1, excluded = 0.5;
  for (const ContextId id : graph_.at(*pattern.node)) {
    if (!graph_[id].is_read()) continue;
    bool links = false;
    for_each_neighbour(task_.store, graph_[id].iri, near_edge(pattern.steps.front()),
                       [&](TermId other) { links = links || end.members.contains(other); });
    ++read;
    if (!links) ++excluded;
  }
  return excluded / read;
}

bool BothEnds::needs(ContextId context) const {
  return !candidates_ || candidates_->needs(graph_[context].node, graph_[context].iri);
}

Reason BothEnds::reason_at(NodeId node) const {
  const bool has_read_far_end = std::ranges::any_of(spent_, [&](const auto& entry) {
    const NodeId near = *known_.patterns[entry.first].node;
    return entry.second > 0 && (near == node || graph_.lies_above(near, node));
  });
  return has_read_far_end ? Reason::far_end : Reason::incoming_links;
}

BothEnds::Verification BothEnds::verify(const std::function<double(NodeId)>& audit_share) {
  if (!candidates_) return Verification::verified;
  Verification all = Verification::verified;
  for (const auto& [hypothesis, relied] : std::map(candidates_->relied())) {
    const double worth = task_.settings.incoming_links ? saved_by(hypothesis, audit_share) : 0;
    records_[hypothesis].is_verified = false;
    const Verification verification = test(hypothesis, relied, {.worth = worth, .other_misses = misses_in_use()});
    if (verification == Verification::dropped) return verification;
    records_[hypothesis].is_verified = verification == Verification::verified;
    if (verification == Verification::open) all = verification;
    // Witnesses serve several hypotheses, so one at a time takes fewer.
    if (is_busy()) break;
  }
  return all;
}

double BothEnds::saved_by(const Hypothesis& hypothesis, const std::function<double(NodeId)>& audit_share) const {
  // An audit also reads what lies below its draws, and begins only after a run of fruitless look-ups.
  constexpr double audit_overhead = 2;
  Candidates::Distrust distrust = distrust_;
  distrust.hypotheses.insert(hypothesis);
  const Candidates without(known_, distrust);
  double saved = 0;
  for (const NodeId node : graph_.nodes()) {
    const double more = forecast_lookups(graph_, without, node) - forecast_lookups(graph_, *candidates_, node);
    saved += std::max(0.0, more) * std::min(1.0, audit_overhead * audit_share(node));
  }
  return saved;
}

BothEnds::Verification BothEnds::test(const Hypothesis& hypothesis, const Candidates::Terms& relied,
                                      Verifier::Goal goal) {
  using Verdict = Verifier::Verdict;
  Record& record = records_[hypothesis];
  goal.tolerance = 1 / task_.settings.recall - 1;
  record.memory_key = memory_key(hypothesis, relied);
  const auto fact = record.memory_key.empty() ? std::nullopt : task_.memory.recall(record.memory_key);
  record.is_remembered = fact && Verifier::miss_bound(fact->hits) <= goal.tolerance * fact->trials;
  goal.is_spot_check = record.is_remembered;
  // A verification that was begun is judged by what is left to pay.
  const bool is_new = record.tests == 0 && !record.is_remembered && !goal.is_pilot;
  const bool is_worthless = goal.worth < (is_new ? verification_cost : 1);
  const Verifier::Result result = is_worthless ? Verifier::Result{Verdict::too_costly, record.tests, record.misses}
                                               : verifier_.advance(hypothesis, relied, goal);
  record.verdict = result.verdict;
  record.tests = result.tests;
  record.misses = result.misses;
  if (result.verdict == Verdict::holds) return Verification::verified;
  if (result.verdict == Verdict::open) {
    for (const ExtraLookup& lookup : result.lookups) order(lookup);
    return Verification::open;
  }
  if (result.verdict == Verdict::list_is_cut) {
    distrust_.documents.insert(result.cut);
  } else {
    distrust_.hypotheses.insert(hypothesis);
  }
  record.is_verified = false;
  candidates_.emplace(known_, distrust_);
  return Verification::dropped;
}

std::string BothEnds::memory_key(const Hypothesis& hypothesis, const Candidates::Terms& relied) const {
  const std::vector<ContextId>& near = graph_.at(hypothesis.node);
  if (near.empty()) return {};
  const std::string_view origin = listings_.origin_of(graph_[near.front()].iri);
  const auto is_here = [&](TermId iri) { return listings_.origin_of(iri) == origin; };
  const auto iri_of = [this](ContextId id) { return graph_[id].iri; };
  if (!std::ranges::all_of(relied, is_here) || !std::ranges::all_of(near, is_here, iri_of)) return {};
  return std::string(hypothesis.kind.incoming ? "outgoing " : "incoming ") + std::string(origin) + " " +
         std::string(task_.store.dictionary[hypothesis.kind.predicate].value);
}

void BothEnds::memorize() const {
  for (const auto& [hypothesis, record] : records_) {
    // A spot check that passes does not make the old evidence younger.
    if (record.memory_key.empty() || record.tests == 0 || (record.is_remembered && record.misses == 0)) continue;
    task_.memory.learn({.key = record.memory_key, .trials = record.tests, .hits = record.misses});
  }
}

std::uint32_t BothEnds::misses_in_use() const {
  std::uint32_t misses = 0;
  for (const auto& [hypothesis, record] : records_) {
    if (record.is_verified && candidates_->relied().contains(hypothesis)) misses += record.misses;
  }
  return misses;
}

double BothEnds::expected_loss() const {
  // A sample with no miss does not show that there is none.
  constexpr double part_of_a_miss = 0.25;
  double loss = 0;
  for (const auto& [hypothesis, record] : records_) {
    if (!record.is_verified || !candidates_->relied().contains(hypothesis)) continue;
    const double tests = std::max<double>(record.tests, Verifier::miss_bound(0) / (1 / task_.settings.recall - 1));
    loss += (record.misses + part_of_a_miss) / tests;
  }
  return loss;
}

std::uint64_t BothEnds::far_end_documents() const {
  std::uint64_t sum = 0;
  for (const auto& [pattern, documents] : spent_) sum += documents;
  return sum;
}

double BothEnds::used_tolerance() const { return 1 - Verifier::miss_bound(0) / Verifier::miss_bound(misses_in_use()); }

std::vector<HypothesisReport> BothEnds::reports() const {
  std::vector<HypothesisReport> reports;
  for (const auto& [hypothesis, record] : records_) {
    const bool stands = record.verdict == Verifier::Verdict::open || record.verdict == Verifier::Verdict::holds;
    std::string verdict = record.is_verified ? "verified" : "adopted";
    if (!stands) verdict = boost::describe::enum_to_string(record.verdict, "");
    reports.push_back({"incoming_links", graph_.node(hypothesis.node).name + " " + task_.name_of(hypothesis.kind),
                       std::move(verdict), record.tests, record.tests - record.misses, record.is_remembered});
  }
  return reports;
}

}  // namespace wend::heuristics
