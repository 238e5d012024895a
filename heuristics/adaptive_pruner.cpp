#include <algorithm>
#include <deque>
#include <limits>
#include "heuristics/audit.hpp"
#include "heuristics/grouping.hpp"
#include "heuristics/pruner.hpp"
#include "heuristics/shortcuts.hpp"

namespace wend::heuristics {

namespace {

/// Goes best first until few rows come, and stops once an audit shows that the recall is reached.
class AdaptivePruner final : public Pruner {
 public:
  explicit AdaptivePruner(const Task& task) : Pruner(task), nodes_(task.evaluation.outline().nodes.size()) {}

  [[nodiscard]] std::size_t bytes() const override {
    constexpr std::size_t in_its_learner = 40;
    return Pruner::bytes() + signatures_.bytes() + grouping_.bytes() + graph_.size() * (sizeof(Flags) + in_its_learner);
  }

 private:
  static constexpr double deviations = 1.65;
  static constexpr double least_left = 0.15;  ///< The share of the slack that a bypass must leave to the audit.

  enum class Stage : std::uint8_t { exploring, settling, counting, drawing, auditing, passed };
  struct Node {
    std::size_t waiting = 0, urged = 0;  ///< `urged`: so many of its contexts have been put before all others.
    double rows = 0, squares = 0;        ///< Sums over its contexts.
    std::vector<ContextId> read;
  };
  struct Flags {
    bool is_counted = false, is_stale = false, is_chosen = false;
  };
  struct Offered {
    ContextId context = 0;
    Path above;
    std::vector<TermId> row;
  };

  // What the evaluation and the crawl report.

  void arrived(ContextId context, const Path& above, RowView row) override {
    if (!bypass_.may_skip(graph_[context].node)) return enlist(context, above);
    for_bypass_.push_back({context, above, {row.begin(), row.end()}});
  }

  /// What a bypass skips is not enlisted: its own checks tell what that hides.
  void enlist(ContextId context, const Path& above) {
    if (audit_) audit_->arrived(context, above);
    if (!graph_[context].waits() || std::exchange(flags(context).is_counted, true)) return;
    ++nodes_[graph_[context].node].waiting;
    refile(context);
  }

  void bore_result(ContextId context) override { refile(context); }

  void found(const Path& path) override {
    for (const ContextId context : path) {
      Node& node = nodes_[graph_[context].node];
      ++node.rows;
      node.squares += 2.0 * graph_[context].rows - 1;
    }
    for (ContextId at = graph_.latest_read(path); at != no_context; at = graph_[at].finder) ++credits_[at].rows;
    if (audit_) audit_->found(path);
  }

  void left(ContextId context, bool paid) override {
    if (!flags(context).is_counted) return;
    --nodes_[graph_[context].node].waiting;
    updates_[graph_[context].node].taken.push_back(context);
    if (!paid) return;
    for (ContextId at = graph_[context].finder; at != no_context; at = graph_[at].finder) ++credits_[at].lookups;
  }

  void was_read(TermId iri) override {
    const ResourceSignatures::Marks told = signatures_.catch_up(
        iri, [this](TermId term) { graph_.for_each_of(term, [this](ContextId context) { refile(context); }); });
    graph_.for_each_of(iri, [&](ContextId context) {
      shortcuts_.note_document(context, told);
      nodes_[graph_[context].node].read.push_back(context);
      credits_.try_emplace(context);
      if (flags(context).is_chosen) ++chosen_read_;
    });
  }

  void refile(ContextId context) {
    if (graph_[context].waits() && flags(context).is_counted && !std::exchange(flags(context).is_stale, true)) {
      stale_.push_back(context);
    }
  }

  // The rounds.

  Progress advance(const std::vector<Decision>& decisions) override {
    history_.resize(chosen_read_ + 1, history_.empty() ? 0 : history_.back());
    history_.back() = rows();
    for (const Offered& offered : std::exchange(for_bypass_, {})) {
      if (bypass_.intercepts(offered.context, offered.above, offered.row)) {
        bypassed_.push_back(offered.context);
      } else {
        enlist(offered.context, offered.above);
      }
    }
    if (bypass_.take_dropped()) {
      resume();
      for (const ContextId context : std::exchange(bypassed_, {})) enlist(context, {});
    }
    switch (stage_) {
      case Stage::exploring:
        return explore(decisions);
      case Stage::settling:
        return settle();
      case Stage::counting:
        return ask_for_draws();
      case Stage::drawing:
        return begin_audit(decisions);
      case Stage::auditing:
        return go_on_auditing();
      case Stage::passed:
        break;
    }
    return Progress::done;
  }

  Progress explore(const std::vector<Decision>& decisions) {
    take_best(decisions);
    urge();
    std::size_t free = room();
    for (; free > 0 && !urgent_.empty(); urgent_.pop_front()) {
      if (graph_[urgent_.front()].waits()) --free;
      fetch(urgent_.front());
    }
    if (!urgent_.empty()) return Progress::waits;
    if (guesses_hide_too_much() && (waiting() == 0 || is_dry())) {
      bypass_.check_more();
      return Progress::waits;
    }
    if (waiting() == 0) return is_quiet() ? Progress::done : Progress::waits;
    if (free == 0) return Progress::waits;
    if (!is_dry()) return ask_for_offers(free);
    if (const auto node = too_costly_to_sample()) return ask_for_offers(free, node);
    stage_ = Stage::settling;
    return Progress::goes_on;
  }

  void take_best(const std::vector<Decision>& decisions) {
    std::vector<Offer> offers;
    for (const Decision& decision : decisions)
      offers.insert(offers.end(), decision.offers.begin(), decision.offers.end());
    std::ranges::sort(offers, [](const Offer& a, const Offer& b) {
      return std::tie(b.worth, a.context) < std::tie(a.worth, b.context);
    });
    offers.resize(std::min(offers.size(), std::exchange(asked_for_, 0)));
    for (const Offer& offer : offers) {
      flags(offer.context).is_chosen = graph_[offer.context].waits();
      fetch(offer.context);
    }
  }

  /// Hubs and the targets of shortcuts go before all else. A hub that waits could hide hundreds of rows from a sample.
  void urge() {
    constexpr std::size_t hub_fan_out = 20;
    for (const ContextId target : shortcuts_.review(bypass_)) urgent_.push_back(target);
    for (const NodeId upper : graph_.nodes()) {
      const std::vector<ContextId>& contexts = graph_.at(upper);
      const auto dwarfs = [&](NodeId lower) {
        return graph_.lies_above(upper, lower) && graph_.at(lower).size() >= hub_fan_out * contexts.size();
      };
      if (std::ranges::none_of(graph_.nodes(), dwarfs)) continue;
      for (std::size_t& urged = nodes_[upper].urged; urged < contexts.size(); ++urged)
        urgent_.push_back(contexts[urged]);
    }
  }

  Progress ask_for_offers(std::size_t count, std::optional<NodeId> only = std::nullopt) {
    asked_for_ = count;
    for (const NodeId node : graph_.nodes()) {
      if (nodes_[node].waiting == 0 || (only && node != *only)) continue;
      updates_[node].offers = static_cast<std::uint32_t>(count);
      updates_[node].typical_yield = (rows() + 1) / static_cast<double>(paid_ + 1);
    }
    return update_nodes();
  }

  Progress update_nodes() {
    for (const ContextId context : std::exchange(stale_, {})) {
      flags(context).is_stale = false;
      if (!graph_[context].waits()) continue;
      const bool is_ruled = signatures_.types(graph_[context].iri) != 0 && is_ruled_out(context);

      updates_[graph_[context].node].assignments.push_back({context, grouping_.group_of(context, is_ruled)});
    }
    for (const auto& [context, credit] : credits_) {
      updates_[graph_[context].node].credits.push_back({context, credit.rows, credit.lookups});
    }
    credits_.clear();
    send_updates();
    return Progress::waits;
  }

  /// Whether a tenth more look-ups would bring few rows. Where an audit is cheap, fewer of them are evidence enough.
  [[nodiscard]] bool is_dry() const {
    constexpr double least_span = 48;
    constexpr double few = 0.25;
    double audit_cost = 0;
    for (const NodeId node : graph_.nodes()) audit_cost += static_cast<double>(nodes_[node].waiting) * share_at(node);
    const double tenth = std::max(least_span, static_cast<double>(paid_) / 10);
    const auto span = static_cast<std::size_t>(std::clamp(audit_cost / 2, least_span, tenth));
    if (chosen_read_ < chosen_at_audit_ + span) return false;
    return (history_.back() - history_[chosen_read_ - span]) * tenth / static_cast<double>(span) < few * allowed();
  }

  /// The deepest node whose draws would each take so many look-ups to explore that fetching all of it costs less.
  [[nodiscard]] std::optional<NodeId> too_costly_to_sample() const {
    constexpr std::size_t looked_at = 32;
    for (auto node = graph_.nodes().rbegin(); node != graph_.nodes().rend(); ++node) {
      const std::vector<ContextId>& read = nodes_[*node].read;
      if (nodes_[*node].waiting == 0 || read.empty()) continue;
      const std::size_t count = std::min(looked_at, read.size());
      double below = 0;
      for (std::size_t i = 0; i < count; ++i) {
        graph_.for_each_below(read[i * read.size() / count],
                              [&](ContextId context) { below += graph_[context].waits() ? 1 : 0; });
      }
      if (below / static_cast<double>(count) * share_at(*node) >= 1) return *node;
    }
    return std::nullopt;
  }

  Progress settle() {
    if (!is_quiet()) return Progress::waits;
    if (!task_.evaluation.streams()) task_.evaluation.request_tally();
    stage_ = Stage::counting;
    return Progress::goes_on;
  }

  Progress ask_for_draws() {
    if (!task_.evaluation.streams())
      true_share_ = std::min(1.0, static_cast<double>(task_.evaluation.tally()) / rows());
    if (!is_quiet() || !is_dry() || guesses_hide_too_much() || waiting() == 0) return resume();
    for (const NodeId node : graph_.nodes()) updates_[node].audit = true;
    stage_ = Stage::drawing;
    return update_nodes();
  }

  Progress begin_audit(const std::vector<Decision>& decisions) {
    std::vector<Draw> draws;
    for (const Decision& decision : decisions) draws.insert(draws.end(), decision.draws.begin(), decision.draws.end());
    std::vector<double> clumps(nodes_.size());
    for (const NodeId node : graph_.nodes()) clumps[node] = clump_at(node);
    if (rows() > rows_at_first_failure_ + allowed()) failures_ = 0;
    audit_.emplace(graph_, draws, std::move(clumps), allowed(), failures_);
    ++audits_;
    stage_ = Stage::auditing;
    return Progress::goes_on;
  }

  Progress go_on_auditing() {
    std::size_t free = room();
    bool is_out = false;
    while (free > 0 && !is_out) {
      const auto context = audit_->next();
      is_out = !context;
      if (context && graph_[*context].waits()) --free;
      if (context) fetch(*context);
    }
    const bool settled = is_out && is_quiet();
    const Audit::Verdict verdict = audit_->judge(allowed(), settled);
    if (verdict == Audit::Verdict::open) return settled ? Progress::goes_on : Progress::waits;
    if (verdict == Audit::Verdict::passed) {
      stage_ = Stage::passed;
      return Progress::done;
    }
    if (failures_++ == 0) rows_at_first_failure_ = rows();
    return resume();
  }

  Progress resume() {
    audit_.reset();
    chosen_at_audit_ = chosen_read_;
    stage_ = Stage::exploring;
    return Progress::goes_on;
  }

  /// The rows that may be missing in all.
  [[nodiscard]] double slack() const { return rows() * true_share_ * (1 / task_.settings.recall - 1); }
  /// Those of them that may lie behind the look-ups that wait, and not behind a bypass.
  [[nodiscard]] double allowed() const {
    return std::max(slack() - bypass_.hidden_rows(deviations), least_left * slack());
  }
  [[nodiscard]] bool guesses_hide_too_much() const {
    return bypass_.hidden_rows(deviations) > (1 - least_left) * slack();
  }

  /// How many rows come together through one of the node's contexts. With none so far, there is no telling.
  [[nodiscard]] double clump_at(NodeId node) const {
    return nodes_[node].rows == 0 ? std::numeric_limits<double>::infinity() : nodes_[node].squares / nodes_[node].rows;
  }

  [[nodiscard]] double share_at(NodeId node) const {
    return Audit::share(Audit::least_level, clump_at(node), allowed());
  }

  [[nodiscard]] std::size_t waiting() const {
    std::size_t count = 0;
    for (const Node& node : nodes_) count += node.waiting;
    return count;
  }

  Flags& flags(ContextId context) {
    if (context >= flags_.size()) flags_.resize(graph_.size());
    return flags_[context];
  }

  [[nodiscard]] std::optional<Reason> reason_for(ContextId context) const override {
    if (context >= flags_.size() || !flags_[context].is_counted) return Reason::bypass;
    return stage_ == Stage::passed ? std::optional(Reason::audit) : std::nullopt;
  }

  [[nodiscard]] double missing_rows() const override {
    return bypass_.hidden_rows() + (audit_ ? audit_->estimate() : 0);
  }
  [[nodiscard]] std::string name_of(const Trait& trait) const override { return grouping_.describe(trait.group); }

  void describe_more(Report& report) const override {
    const std::vector<LinkReport> shortcuts = shortcuts_.reports();
    report.links.insert(report.links.end(), shortcuts.begin(), shortcuts.end());
    report.audits = audits_;
  }

  ResourceSignatures signatures_{task_.store};
  Grouping grouping_{task_, graph_, signatures_};
  Shortcuts shortcuts_{task_, graph_, links_, signatures_};
  std::vector<Node> nodes_;
  std::vector<Flags> flags_;
  std::vector<ContextId> stale_, bypassed_;
  std::vector<Offered> for_bypass_;
  boost::unordered_flat_map<ContextId, LookupYield> credits_;
  std::deque<ContextId> urgent_;

  Stage stage_ = Stage::exploring;
  std::size_t asked_for_ = 0;
  std::size_t chosen_read_ = 0, chosen_at_audit_ = 0;  ///< Look-ups that were taken as the best offers, and are read.
  std::vector<double> history_;                        ///< The rows after each of those.
  double true_share_ = 1;  ///< Of the solutions seen, those that hold once OPTIONAL and negation are settled.
  std::optional<Audit> audit_;
  std::uint32_t audits_ = 0, failures_ = 0;
  double rows_at_first_failure_ = 0;
};

}  // namespace

std::unique_ptr<Pruner> make_adaptive_pruner(const Task& task) { return std::make_unique<AdaptivePruner>(task); }

}  // namespace wend::heuristics
