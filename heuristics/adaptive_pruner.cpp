#include <algorithm>
#include <deque>
#include "base/checkpoint.hpp"
#include "heuristics/audit.hpp"
#include "heuristics/both_ends/both_ends.hpp"
#include "heuristics/duplicates.hpp"
#include "heuristics/hubs.hpp"
#include "heuristics/pruner.hpp"
#include "heuristics/ranking.hpp"
#include "heuristics/shortcuts.hpp"
#include "heuristics/waiting_lookups.hpp"

namespace wend::heuristics {

namespace {

/// The pruner of adaptive mode. It sets aside the look-ups that documents at the far ends of patterns make needless,
/// and makes the others best first until they bring few rows. It stops once the hypotheses that it has used are
/// verified, and an audit shows that the recall is reached.
class AdaptivePruner final : public Pruner {
 public:
  explicit AdaptivePruner(const PruningTask& task) : Pruner(task) {}

  void note_document(TermId iri, const rdf::PackedTerms& triples) override { both_ends_.note_document(iri, triples); }

  void memorize() const override {
    both_ends_.memorize();
    waiting_.memorize();
  }

 private:
  static constexpr double z_95 = 1.65;        ///< One-sided 95% quantile of the normal distribution.
  static constexpr double least_left = 0.15;  ///< The share of the slack that a bypass must leave to the audit.

  enum class Stage : std::uint8_t {
    exploring,  ///< The best look-ups are made.
    verifying,  ///< The hypotheses in use are tested.
    counting,   ///< The evaluation counts the solutions that hold, on which the allowed loss depends.
    drawing,    ///< The context nodes draw the audit's sample.
    auditing,   ///< The sample is explored.
    passed,
  };
  struct Flags {
    bool is_admitted = false;  ///< A row hangs on it, and no bypass stands in for it.
    bool is_target = false;    ///< A shortcut leads to it.
    bool is_chosen = false;    ///< It was fetched as one of the best offers.
  };
  struct Offered {
    ContextId context = 0;
    ContextPath above;
    std::vector<TermId> row;
  };

  // What the evaluation and the crawl report.

  void arrived(ContextId context, const ContextPath& above, RowView row) override {
    if (has_documents_ && both_ends_.give_up()) resume();
    if (!row.empty() || !graph_.node(graph_[context].node).is_path()) duplicates_.arrived(context, row);
    if (row.empty() || !bypass_.may_skip(graph_[context].node)) return admit(context, above);
    for_bypass_.push_back({context, above, {row.begin(), row.end()}});
  }

  /// Makes the look-up a candidate for fetching and for audits. One that a bypass skips is not admitted, since the
  /// bypass's own checks estimate the rows behind it.
  void admit(ContextId context, const ContextPath& above) {
    if (stage_ == Stage::passed) resume();  // A document that was not the pruner's has come late.
    if (audit_) audit_->arrived(context, above);
    flags(context).is_admitted = true;
    classify(context);
  }

  void classify(ContextId context) {
    if (!graph_[context].waits()) return;
    const Flags known = flags(context);
    Need need = known.is_target && shortcuts_.is_affordable() ? Need::optional : Need::none;
    if (known.is_admitted) need = duplicates_.covers(context) ? Need::optional : Need::required;
    waiting_.set(context, need != Need::none && both_ends_.needs(context) ? need : Need::none);
  }

  void got_result(ContextId context) override { waiting_.regroup(context); }

  void found(const ContextPath& path, RowView values) override {
    waiting_.credit_row(graph_.latest_read(path));
    if (audit_) audit_->found(path);
    if (!values.empty()) duplicates_.answered(values, [this](ContextId context) { classify(context); });
  }

  void left(ContextId context, bool paid) override { waiting_.left(context, paid); }

  void was_read(TermId iri) override {
    both_ends_.note_read(iri);
    const ResourceSignatures::Marks told = signatures_.catch_up(iri, [this](TermId term) {
      graph_.for_each_of(term, [this](ContextId context) { waiting_.regroup(context); });
    });
    graph_.for_each_of(iri, [&](ContextId context) {
      shortcuts_.note_document(context, told);
      hubs_.note_read(context);
      waiting_.note_read(context);
      if (flags(context).is_chosen) ++chosen_read_;
    });
  }

  // The rounds.

  Progress advance(const std::vector<Decision>& decisions) override {
    history_.resize(chosen_read_ + 1, history_.empty() ? 0 : history_.back());
    history_.back() = rows();
    for (const Offered& offered : std::exchange(for_bypass_, {})) {
      if (bypass_.intercepts(offered.context, offered.above, offered.row)) {
        bypassed_.push_back(offered.context);
      } else {
        admit(offered.context, offered.above);
      }
    }
    if (bypass_.take_dropped()) {
      resume();
      for (const ContextId context : std::exchange(bypassed_, {})) admit(context, {});
    }
    switch (stage_) {
      case Stage::exploring:
        return explore(decisions);
      case Stage::verifying:
        return verify();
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
    if (!both_ends_.is_busy() && (review_is_due_ || paid_ + graph_.size() / 8 >= next_review_)) review();
    review_is_due_ = both_ends_.is_busy();
    // When rows come first, the look-ups that turn a far end's documents into rows get half of the room.
    const bool shares = both_ends_.reads_far_end() && wants_rows_first();
    std::size_t free = room();
    const std::size_t kept = shares && waiting_.required() > 0 ? free / 2 : 0;
    free = kept + send_extra_lookups(free - kept);
    if (both_ends_.is_busy() && !shares) return Progress::waits;

    wanted_rows_first_ = wanted_rows_first_ || wants_rows_first();
    const bool yields_little_now = yields_little();
    queue_urgent(!wants_rows_first() || yields_little_now);
    for (; free > 0 && !urgent_.empty(); urgent_.pop_front()) {
      if (!graph_[urgent_.front()].waits() || !both_ends_.needs(urgent_.front())) continue;
      fetch(urgent_.front());
      --free;
    }
    if (!urgent_.empty()) return Progress::waits;
    const bool is_spent = waiting_.required() == 0 || yields_little_now;
    if (is_spent && guesses_hide_too_much()) {
      bypass_.check_more();
      return Progress::waits;
    }
    if (waiting_.required() == 0) return is_quiet() ? enter(Stage::verifying) : Progress::waits;
    if (free == 0 || (is_spent && both_ends_.is_busy())) return Progress::waits;
    if (!is_spent) return ask_for_offers(free);
    if (const auto node = hubs_.too_costly_to_sample(waiting_, audit_share_)) return ask_for_offers(free, node);
    return enter(Stage::verifying);
  }

  /// Works out anew which look-ups are needed. That takes time in proportion to all that is known, so it is done ever
  /// more seldom.
  void review() {
    both_ends_.review(wants_rows_first());
    duplicates_.review_paths();
    reclassify();
    clumps_.emplace(graph_);
    const std::size_t progress = paid_ + graph_.size() / 8;
    next_review_ = progress + progress / 8 + 2;
  }

  void reclassify() {
    for (ContextId context = 0; context < graph_.size(); ++context) {
      checkpoint();
      classify(context);
    }
  }

  /// Makes up to `free` of the look-ups that `BothEnds` wants. Returns how many more may be made.
  std::size_t send_extra_lookups(std::size_t free) {
    for (; free > 0; --free) {
      const auto lookup = both_ends_.next();
      if (!lookup) break;
      fetch_resource(lookup->node, lookup->iri);
    }
    return free;
  }

  /// Whether the query will probably stop before it is through, so that only the rows found soonest count.
  [[nodiscard]] bool wants_rows_first() const {
    const bool has_limit = task_.query.select().limit || task_.query.form == sparql::QueryForm::ask;
    return task_.settings.rows_first && (has_limit || paid_ + waiting_.required() > task_.max_documents);
  }

  [[nodiscard]] Ranking ranking() const {
    return {graph_, waiting_, (rows() + 1) / static_cast<double>(paid_ + 1), wants_rows_first()};
  }

  void take_best(const std::vector<Decision>& decisions) {
    std::vector<Offer> offers = ranking().ranked(decisions);
    offers.resize(std::min(offers.size(), std::exchange(asked_for_, 0)));
    for (const Offer& offer : offers) {
      if (waiting_.need(offer.context) == Need::none) continue;
      flags(offer.context).is_chosen = true;
      if (!graph_[offer.context].on_plan) shortcuts_.note_chosen(offer.context);
      fetch(offer.context);
    }
  }

  /// Queues the look-ups that go before all others: the targets of small shortcuts, and perhaps the hubs.
  void queue_urgent(bool hubs_too) {
    for (const auto& [target, is_urgent] : shortcuts_.review(bypass_)) {
      flags(target).is_target = true;
      is_urgent ? urgent_.push_back(target) : classify(target);
    }
    if (hubs_too) std::ranges::copy(hubs_.take_new(), std::back_inserter(urgent_));
  }

  Progress ask_for_offers(std::size_t count, std::optional<NodeId> only = std::nullopt) {
    asked_for_ = count;
    for (const NodeId node : graph_.nodes()) {
      if (waiting_.offered_at(node) == 0 || (only && node != *only)) continue;
      updates_[node].offers = static_cast<std::uint32_t>(count);
      updates_[node].typical_yield = ranking().hoped_yield(node);
    }
    return update_nodes();
  }

  Progress update_nodes() {
    waiting_.tell(updates_, [this](ContextId context) {
      return signatures_.types(graph_[context].iri) != 0 && is_ruled_out(context);
    });
    send_updates();
    return Progress::waits;
  }

  /// Whether a tenth more look-ups would bring few rows. Where an audit is cheap, fewer of them are evidence enough.
  [[nodiscard]] bool yields_little() const {
    constexpr double least_span = 48;
    constexpr double few = 0.25;
    double audit_cost = 0;
    for (const NodeId node : graph_.nodes())
      audit_cost += static_cast<double>(waiting_.required_at(node)) * share_at(node);
    const double tenth = std::max(least_span, static_cast<double>(paid_) / 10);
    const auto span = static_cast<std::size_t>(std::clamp(audit_cost / 2, least_span, tenth));
    if (chosen_read_ < chosen_at_audit_ + span) return false;
    return (history_.back() - history_[chosen_read_ - span]) * tenth / static_cast<double>(span) < few * allowed();
  }

  Progress verify() {
    send_extra_lookups(room());
    if (both_ends_.is_busy() || !is_quiet()) return Progress::waits;
    review();
    if (both_ends_.is_busy()) return resume();
    const BothEnds::Verification verification = both_ends_.verify(audit_share_);
    if (verification == BothEnds::Verification::open) return Progress::goes_on;
    if (verification == BothEnds::Verification::dropped) {
      hubs_.start_over();
      reclassify();
      return resume();
    }
    if (waiting_.required() == 0) return guesses_hide_too_much() ? resume() : pass();
    std::ranges::copy(hubs_.heavy_in_paths(waiting_, *clumps_, allowed()), std::back_inserter(urgent_));
    if (!urgent_.empty()) return enter(Stage::exploring);
    if (!task_.evaluation.streams()) task_.evaluation.request_tally();
    return enter(Stage::counting);
  }

  Progress ask_for_draws() {
    if (!task_.evaluation.streams() && rows() > 0)
      true_share_ = std::min(1.0, static_cast<double>(task_.evaluation.tally()) / rows());
    if (!is_quiet() || !yields_little() || guesses_hide_too_much() || waiting_.required() == 0) return resume();
    for (const NodeId node : graph_.nodes()) updates_[node].audit = true;
    stage_ = Stage::drawing;
    return update_nodes();
  }

  Progress begin_audit(const std::vector<Decision>& decisions) {
    std::vector<Draw> draws;
    for (const Decision& decision : decisions) {
      std::ranges::copy_if(decision.draws, std::back_inserter(draws),
                           [this](const Draw& draw) { return waiting_.need(draw.context) == Need::required; });
    }
    if (rows() > rows_at_first_failure_ + allowed()) failures_ = 0;
    audit_.emplace(graph_, draws, Clumps(graph_), allowed(), failures_);
    ++audits_;
    return enter(Stage::auditing);
  }

  Progress go_on_auditing() {
    std::size_t free = room();
    bool is_out = false;
    while (free > 0 && !is_out) {
      const auto context = audit_->next();
      is_out = !context;
      if (!context || !graph_[*context].waits() || !both_ends_.needs(*context)) continue;
      fetch(*context);
      --free;
    }
    const bool settled = is_out && is_quiet();
    const Audit::Verdict verdict = audit_->judge(allowed(), settled);
    if (verdict == Audit::Verdict::open) return settled ? Progress::goes_on : Progress::waits;
    if (verdict == Audit::Verdict::passed) return pass();
    if (failures_++ == 0) rows_at_first_failure_ = rows();
    return resume();
  }

  Progress enter(Stage stage) {
    stage_ = stage;
    return Progress::goes_on;
  }

  Progress resume() {
    audit_.reset();
    chosen_at_audit_ = chosen_read_;
    review_is_due_ = true;
    return enter(Stage::exploring);
  }

  Progress pass() {
    stage_ = Stage::passed;
    return Progress::done;
  }

  /// How many rows may be missing at the promised recall, less those that the misses of hypotheses account for.
  [[nodiscard]] double slack() const {
    return rows() * true_share_ * (1 / task_.settings.recall - 1) * (1 - both_ends_.used_tolerance());
  }
  /// The part of the slack that is left for the waiting look-ups, once the bypass has had its part.
  [[nodiscard]] double allowed() const { return std::max(slack() - bypass_.hidden_rows(z_95), least_left * slack()); }
  [[nodiscard]] bool guesses_hide_too_much() const { return bypass_.hidden_rows(z_95) > (1 - least_left) * slack(); }

  /// The share of the node's waiting look-ups that an audit would read.
  [[nodiscard]] double share_at(NodeId node) const {
    return clumps_ ? Audit::share(Audit::least_level, clumps_->at(node), allowed()) : 1;
  }

  Flags& flags(ContextId context) {
    if (context >= flags_.size()) flags_.resize(graph_.size());
    return flags_[context];
  }

  [[nodiscard]] std::optional<Reason> reason_for(ContextId context) const override {
    if (context >= flags_.size() || !flags_[context].is_admitted) return Reason::bypass;
    if (waiting_.need(context) == Need::optional) return Reason::duplicate;
    if (stage_ != Stage::passed) return std::nullopt;
    return waiting_.need(context) == Need::none ? both_ends_.reason_at(graph_[context].node) : Reason::audit;
  }

  [[nodiscard]] double missing_rows() const override {
    return bypass_.hidden_rows() + (audit_ ? audit_->estimate() : 0) + rows() * both_ends_.expected_loss();
  }
  [[nodiscard]] std::string name_of(const Trait& trait) const override { return grouping_.describe(trait.group); }

  void describe_more(Report& report) const override {
    std::ranges::copy(shortcuts_.reports(), std::back_inserter(report.links));
    std::ranges::copy(both_ends_.reports(), std::back_inserter(report.hypotheses));
    report.audits = audits_;
    report.rows_first = wanted_rows_first_;
    report.shortcut_targets = shortcuts_.targets_chosen();
    report.constants_read = both_ends_.constants_read();
    report.far_end_documents = both_ends_.far_end_documents();
  }

  ResourceSignatures signatures_{task_.store};
  Grouping grouping_{task_, graph_, signatures_};
  WaitingLookups waiting_{task_, graph_, grouping_};
  Shortcuts shortcuts_{task_, graph_, links_, signatures_};
  BothEnds both_ends_{task_, graph_};
  Duplicates duplicates_{task_, graph_};
  std::optional<Clumps> clumps_;
  const std::function<double(NodeId)> audit_share_ = [this](NodeId node) { return share_at(node); };
  Hubs hubs_{graph_};
  std::vector<Flags> flags_;
  std::vector<ContextId> bypassed_;
  std::vector<Offered> for_bypass_;
  std::deque<ContextId> urgent_;

  Stage stage_ = Stage::exploring;
  std::size_t next_review_ = 0;
  bool review_is_due_ = false, wanted_rows_first_ = false;
  std::size_t asked_for_ = 0;
  std::size_t chosen_read_ = 0, chosen_at_audit_ = 0;  ///< Look-ups that were taken as the best offers, and are read.
  std::vector<double> history_;                        ///< The rows after each of those.
  double true_share_ = 1;  ///< Of the solutions seen, those that hold once OPTIONAL and negation are settled.
  std::optional<Audit> audit_;
  std::uint32_t audits_ = 0, failures_ = 0;
  double rows_at_first_failure_ = 0;
};

}  // namespace

std::unique_ptr<Pruner> make_adaptive_pruner(const PruningTask& task) { return std::make_unique<AdaptivePruner>(task); }

}  // namespace wend::heuristics
