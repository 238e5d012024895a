#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <cmath>
#include <deque>
#include "heuristics/pruner.hpp"

namespace wend::heuristics {

namespace {

/// The execution phase of Reddy and Kumar. A row goes on from a resource only once that is fetched and judged, and the
/// deepest look-ups go first, so that outcomes reach the summaries early.
class PaperPruner final : public Pruner {
 public:
  explicit PaperPruner(const PruningTask& task) : Pruner(task), due_(task.evaluation.outline().nodes.size()) {}

 private:
  using ArrivalId = std::uint32_t;
  /// A row that hangs on a context.
  struct Arrival {
    ContextId context = 0;
    rdf::Position row = rdf::nowhere;  ///< Kept only for a bypass, and offered to it once.
    ArrivalId next_parked = no_context;
    ContextPath above;
  };
  enum class Gate : std::uint8_t { unjudged, asked, open, shut };
  struct ContextState {
    Gate gate = Gate::unjudged;
    Likeness likeness = Likeness::neither;
    Reason shut_for = Reason::chance;
    std::optional<Reason> denied_for;  ///< Why the last row that hung on it did not get it fetched.
    bool is_due = false, is_reported = false, has_pruned_below = false;
    std::uint32_t open_below = 0;  ///< The arrivals below it that have not ended.
    ArrivalId parked = no_context;
  };

  void arrived(ContextId context, const ContextPath& above, RowView row) override {
    states_.resize(graph_.size());
    Arrival arrival{.context = context, .above = above};
    if (bypass_.may_skip(graph_[context].node)) {
      arrival.row = rows_.size();
      rows_.push_back(row);
    }
    for (const ContextId upper : above) ++states_[upper].open_below;
    ready_.push_back(static_cast<ArrivalId>(arrivals_.size()));
    arrivals_.push_back(std::move(arrival));
  }

  void got_result(ContextId context) override { maybe_settled_.push_back(context); }

  void was_read(TermId iri) override {
    states_.resize(graph_.size());
    graph_.for_each_of(iri, [this](ContextId context) {
      unpark(context);
      maybe_settled_.push_back(context);
    });
  }

  Progress advance(const std::vector<Decision>& decisions) override {
    states_.resize(graph_.size());
    for (const Decision& decision : decisions) {
      for (const Judgement& judgement : decision.judgements) apply_judgement(judgement);
    }
    if (bypass_.take_dropped()) {
      for (const ArrivalId id : std::exchange(bypassed_, {})) {
        for (const ContextId upper : arrivals_[id].above) ++states_[upper].open_below;
        ready_.push_back(id);
      }
    }
    for (; !ready_.empty(); ready_.pop_front()) move_on(ready_.front());
    for (const ContextId context : std::exchange(maybe_settled_, {})) report_outcome(context);
    const bool has_due = fetch_deepest();
    if (updates_.empty()) return has_due || !is_quiet() ? Progress::waits : Progress::done;
    const Settings& settings = task_.settings;
    for (auto& [node, update] : updates_) update.delta = settings.delta * std::pow(settings.delta_decay, rows());
    send_updates();
    return Progress::waits;
  }

  void apply_judgement(const Judgement& judgement) {
    ContextState& state = states_[judgement.context];
    state.likeness = judgement.likeness;
    state.gate = judgement.explore ? Gate::open : Gate::shut;
    state.shut_for = judgement.likeness == Likeness::no_results ? Reason::summary : Reason::chance;
    unpark(judgement.context);
  }

  /// Takes an arrival as far as the judgements on the resources above it allow.
  void move_on(ArrivalId id) {
    Arrival& arrival = arrivals_[id];
    for (const ContextId upper : arrival.above) {
      if (states_[upper].gate == Gate::unjudged && graph_[upper].is_read()) ask_about(upper);
      if (states_[upper].gate == Gate::shut) return deny(arrival, states_[upper].shut_for);
      if (states_[upper].gate != Gate::open) return park(id, upper);
    }
    const ContextId context = arrival.context;
    const rdf::Position row = std::exchange(arrival.row, rdf::nowhere);
    if (row != rdf::nowhere && bypass_.intercepts(context, arrival.above, rows_[row])) {
      bypassed_.push_back(id);
      return deny(arrival, Reason::bypass);
    }
    if (graph_[context].is_read()) {
      if (!graph_[context].has_result && states_[context].open_below == 0) note_failure(arrival);
      return end(arrival);
    }
    if (graph_[context].waits() && is_ruled_out(context)) {
      shut(context, Reason::vocabulary);
      return deny(arrival, Reason::vocabulary);
    }
    if (!std::exchange(states_[context].is_due, true)) due_[graph_[context].node].push_back(context);
    park(id, context);
  }

  void ask_about(ContextId context) {
    if (is_ruled_out(context)) return shut(context, Reason::vocabulary);
    states_[context].gate = task_.settings.summaries ? Gate::asked : Gate::open;
    if (task_.settings.summaries) updates_[graph_[context].node].resources.push_back({context, star_of(context)});
  }

  void shut(ContextId context, Reason reason) {
    states_[context].gate = Gate::shut;
    states_[context].shut_for = reason;
    unpark(context);
  }

  void note_failure(const Arrival& arrival) {
    ContextPath path = arrival.above;
    path.push_back(arrival.context);
    links_.add(path, false);
  }

  void deny(const Arrival& arrival, Reason reason) {
    states_[arrival.context].denied_for = reason;
    for (const ContextId upper : arrival.above) states_[upper].has_pruned_below = true;
    end(arrival);
  }

  void end(const Arrival& arrival) {
    for (const ContextId upper : arrival.above) {
      if (--states_[upper].open_below == 0) maybe_settled_.push_back(upper);
    }
  }

  void park(ArrivalId id, ContextId on) { arrivals_[id].next_parked = std::exchange(states_[on].parked, id); }

  void unpark(ContextId context) {
    for (ArrivalId id = std::exchange(states_[context].parked, no_context); id != no_context;
         id = arrivals_[id].next_parked) {
      ready_.push_back(id);
    }
  }

  /// Gives the summaries a context's outcome, once that is known. It is "no results" only when all look-ups below the
  /// context have ended and none was pruned.
  void report_outcome(ContextId context) {
    ContextState& state = states_[context];
    const bool results = graph_[context].has_result;
    const bool is_settled = results || (state.open_below == 0 && !state.has_pruned_below);
    if (!task_.settings.summaries || !graph_[context].is_read() || !is_settled || state.gate == Gate::shut) return;
    if (!std::exchange(state.is_reported, true))
      updates_[graph_[context].node].outcomes.push_back({star_of(context), results});
  }

  /// Makes as many of the due look-ups as there is room for, the deepest first. True if some are left.
  bool fetch_deepest() {
    std::size_t free = room();
    for (const NodeId node : boost::adaptors::reverse(graph_.nodes())) {
      for (std::deque<ContextId>& due = due_[node]; !due.empty(); due.pop_front()) {
        if (!graph_[due.front()].waits()) continue;
        if (free-- == 0) return true;
        fetch(due.front());
      }
    }
    return false;
  }

  /// The resource's first edges, each with and without its other end. The other end is left out for the edge by which
  /// the resource was found, since that tells nothing about it.
  [[nodiscard]] std::vector<Edge> star_of(ContextId context) const {
    constexpr std::size_t most_each_way = 64;
    const rdf::Graph& triples = task_.store.triples;
    const ContextId finder = graph_[context].finder;
    std::vector<Edge> star;
    for (const bool incoming : {false, true}) {
      rdf::Quad key{};
      key[incoming ? 2 : 0] = graph_[context].iri;
      rdf::Position at = triples.first(key);
      for (std::size_t i = 0; i < most_each_way && at < triples.size(); ++i, at = triples.next(rdf::mask_of(key), at)) {
        const TermId other = triples[at][incoming ? 0 : 2];
        star.push_back({triples[at][1], rdf::no_term, incoming});
        if (finder == no_context || other != graph_[finder].iri) star.push_back({triples[at][1], other, incoming});
      }
    }
    std::ranges::sort(star);
    star.erase(std::unique(star.begin(), star.end()), star.end());
    return star;
  }

  [[nodiscard]] std::optional<Reason> reason_for(ContextId context) const override {
    if (context >= states_.size() || states_[context].is_due) return std::nullopt;
    // What is still parked at the end lies below a resource that a bypass has skipped.
    return states_[context].denied_for || !done() ? states_[context].denied_for : Reason::bypass;
  }

  /// A resource that lost its draw would have given as many rows as those like it that won theirs.
  [[nodiscard]] double missing_rows() const override {
    struct Stratum {
      double won = 0, lost = 0, rows_of_won = 0, rows_of_lost = 0;
    };
    double missing = bypass_.hidden_rows();
    for (const NodeId node : graph_.nodes()) {
      std::map<Likeness, Stratum> strata;
      for (const ContextId context : graph_.at(node)) {
        const ContextState& state = states_[context];
        const bool won = state.gate == Gate::open;
        if (!won && (state.gate != Gate::shut || state.shut_for == Reason::vocabulary)) continue;
        Stratum& stratum = strata[state.likeness];
        ++(won ? stratum.won : stratum.lost);
        (won ? stratum.rows_of_won : stratum.rows_of_lost) += graph_[context].rows;
      }
      for (const auto& [likeness, stratum] : strata) {
        missing += std::max(0.0, stratum.lost * (stratum.rows_of_won + 0.5) / (stratum.won + 1) - stratum.rows_of_lost);
      }
    }
    return missing;
  }

  [[nodiscard]] std::string name_of(const Trait& trait) const override { return task_.name_of(trait.edge); }

  std::vector<Arrival> arrivals_;
  std::vector<ContextState> states_;
  evaluation::RowList rows_;
  std::deque<ArrivalId> ready_;
  std::vector<ArrivalId> bypassed_;
  std::vector<ContextId> maybe_settled_;    ///< Those whose outcome may have become known.
  std::vector<std::deque<ContextId>> due_;  ///< For each query node.
};

}  // namespace

std::unique_ptr<Pruner> make_paper_pruner(const PruningTask& task) { return std::make_unique<PaperPruner>(task); }

}  // namespace wend::heuristics
