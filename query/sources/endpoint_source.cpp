#include "evaluation/remote/remote.hpp"
#include "planner/federation/void_store.hpp"
#include "planner/monotone.hpp"
#include "planner/walk.hpp"
#include "query/sources/catalog.hpp"
#include "query/sources/endpoint_calls.hpp"
#include "query/sources/source.hpp"
#include "query/sources/void_loader.hpp"

namespace wend::query {
namespace {

/// A query is planned without the probes that take longer.
constexpr std::chrono::seconds probe_patience{5};
/// A block of bindings that is not full waits so long for more, while the query has other things to do.
constexpr std::chrono::milliseconds block_patience{250};

/// SPARQL endpoints: those of the VoID descriptions, of `--endpoint` and of SERVICE. It runs the planner for every
/// query, since which endpoint gets what is one of its passes.
class EndpointSource final : public Source {
 public:
  EndpointSource(Environment& environment, RdfDataset& dataset) : environment_(environment), dataset_(dataset) {}

  /// Reads the descriptions, and probes the endpoints that have none.
  Result<Progress> load(Time now) override {
    if (!datasets_) {
      auto loaded = loader_.advance();
      if (!loaded) return failure(loaded.error());
      if (!*loaded) return Progress::waiting;
      if (const auto taken = take_datasets(std::move(*loaded)); !taken) return failure(taken.error());
      if (request_.explain) return Progress::done;
      probes_due_ = now + probe_patience;
      for (const planner::Probe& probe : planner::probes_for(query_, *datasets_)) send(probe, now);
    }
    calls_.advance();
    const bool is_ready = open_probes_ == 0 || environment_.is_out_of_budget() || now >= probes_due_;
    return is_ready ? Progress::done : Progress::waiting;
  }

  void offer(Plan& plan) override {
    plan.brings_datasets = brings_own_datasets_ || has_described_datasets_;
    if (has_datasets()) plan.datasets = datasets_.get();
  }

  void plan(Plan& plan) override {
    if (has_datasets() && planner::uses<sparql::Graph>(query_.pattern)) {
      warn("GRAPH does not reach into the datasets' endpoints; to ask for their graphs, put it in a SERVICE");
      if (!plan.others.documents && !plan.others.files) environment_.completeness.add(Cause::graph_not_sent);
    }
    planner::FederatedPlan planned = planner::plan_federated(std::move(query_), *datasets_, plan.others, denied_);
    query_ = std::move(planned.query);
    plan.explanation.patterns = std::move(planned.patterns);
    plan.explanation.query = std::move(planned.text);
    protocol::Stats& stats = environment_.stats.totals;
    for (const planner::ExplainedPattern& pattern : plan.explanation.patterns) {
      stats.datasets_selected += pattern.datasets.size();
      for (const planner::Removal& removal : pattern.removed) stats.datasets_pruned += removal.datasets.size();
    }
    if (!planner::asks_endpoints(query_.pattern)) return;
    remote_.emplace(query_, environment_.store, evaluation::Remote::Options{datasets_.get(), plan.others.documents});
    plan.evaluation.remote = &*remote_;
    plan.evaluation.open = true;
  }

  /// Adds the answers that have come to the store, and sends what the evaluation has asked.
  Result<bool> advance(const Turn& turn) override {
    using Moment = evaluation::Remote::Moment;
    if (!remote_) return false;
    const bool heard = calls_.advance();
    Moment moment = turn.is_evaluated && turn.others_idle && !heard ? Moment::quiet : Moment::busy;
    if (blocks_due_ && turn.now >= *blocks_due_) moment = Moment::overdue;

    for (evaluation::Remote::Call& call : remote_->take_calls(moment)) {
      ++selects_sent_;
      calls_.select(std::move(call.select), [this, id = call.id](const auto& rows) { receive(id, rows); });
    }
    if (!remote_->has_blocks()) {
      blocks_due_.reset();
    } else if (!blocks_due_) {
      blocks_due_ = turn.now + block_patience;
    }
    return calls_.advance() || heard || moment == Moment::overdue;
  }

  Result<> check() override {
    using Effect = evaluation::Trouble::Effect;
    if (!remote_) return {};
    for (auto& [effect, endpoint, message] : remote_->take_troubles()) {
      if (effect == Effect::fatal) return failure(endpoint.empty() ? message : (endpoint + ": ").append(message));
      environment_.stats.warn(endpoint, std::move(message), true);
      if (effect == Effect::silenced) {
        environment_.completeness.add(Cause::service_silenced);
      } else {
        const Cause cause = services_are_monotone() ? Cause::endpoint_short : Cause::endpoint_partial;
        environment_.completeness.add(cause, "the answer of " + endpoint + " is not whole");
      }
    }
    return {};
  }

  [[nodiscard]] bool idle() const override { return !remote_ || remote_->idle(); }

  [[nodiscard]] double share_read() const override {
    const double unsent = remote_ && remote_->has_blocks() ? 1 : 0;
    const double all = static_cast<double>(selects_sent_) + unsent;
    // How much is missing of an answer that was cut, or is still being paged, is not known: it counts as half read.
    const double read = static_cast<double>(selects_whole_) + static_cast<double>(begun_.size()) / 2;
    return all == 0 ? 1 : read / all;
  }

  [[nodiscard]] std::size_t bytes() const override { return remote_ ? remote_->bytes() : 0; }

 private:
  Result<> take_datasets(std::shared_ptr<const planner::VoidStore> datasets) {
    datasets_ = std::move(datasets);
    has_described_datasets_ = has_datasets();
    for (const std::string& iri : loader_.missed()) {
      const std::string message = "no VoID description could be read from " + iri;
      if (!has_datasets() && request_.seeds.empty() && !request_.explain) return failure(message);
      warn(message);
      environment_.completeness.add(Cause::void_unread, message);
    }
    if (dataset_.is_declared() && has_datasets()) {
      warn("the datasets' endpoints are not asked, as the query names its own graphs with FROM");
      if (brings_own_datasets_) environment_.completeness.add(Cause::from_not_sent);
      datasets_ = std::make_shared<const planner::VoidStore>(planner::Descriptions());
    }
    return {};
  }

  void send(const planner::Probe& probe, Time now) {
    // What an endpoint tells one user may be no business of the next.
    const auto catalog = request_.policy.credentials.empty() ? environment_.shared.catalog : nullptr;
    const auto url = web::url_of(probe.endpoint);
    const auto located = url ? environment_.bounds.locate(*url) : std::nullopt;
    if (!located) return;
    const planner::Probe as_sent{*located, probe.query};
    if (const auto holds = catalog ? catalog->recall(as_sent, now) : std::nullopt) {
      if (!*holds) denied_.insert(probe);
      return;
    }
    ++open_probes_;
    calls_.ask(probe.endpoint, probe.query, [this, catalog, probe, as_sent, now](const sparql::RemoteRows& rows) {
      --open_probes_;
      if (rows.state != sparql::RemoteRows::State::whole) return;
      if (rows.count == 0) denied_.insert(probe);
      if (catalog) catalog->remember(as_sent, rows.count > 0, now);
    });
  }

  void receive(std::uint32_t call, const sparql::RemoteRows& rows) {
    using State = sparql::RemoteRows::State;
    if (rows.state == State::more || rows.state == State::cut) begun_.insert(call);
    if (rows.state == State::too_long) --selects_sent_;  // It is sent again, in halves.
    if (rows.state == State::whole) {
      begun_.erase(call);
      ++selects_whole_;
    }
    remote_->receive(call, rows);
  }

  /// Whether the rows of an answer that was cut are right, as those of a COUNT that timed out are not.
  [[nodiscard]] bool services_are_monotone() const {
    bool monotone = true;
    planner::for_each_pattern(query_.pattern, [&](const sparql::Pattern& pattern) {
      if (pattern.as<sparql::Service>() != nullptr && !planner::is_monotone(pattern)) monotone = false;
    });
    return monotone;
  }

  [[nodiscard]] bool has_datasets() const { return datasets_->served().any(); }
  void warn(std::string message) { environment_.stats.warn("", std::move(message)); }

  Environment& environment_;
  RdfDataset& dataset_;
  const protocol::QueryRequest& request_ = environment_.request;
  sparql::Query& query_ = environment_.query;
  /// Besides the daemon's.
  bool brings_own_datasets_ =
      !request_.void_files.empty() || !request_.void_iris.empty() || !request_.endpoints.empty();
  bool has_described_datasets_ = false;
  VoidLoader loader_{environment_};
  EndpointCalls calls_{environment_};
  std::shared_ptr<const planner::VoidStore> datasets_;
  planner::Probes denied_;
  std::size_t open_probes_ = 0;
  Time probes_due_;
  std::optional<evaluation::Remote> remote_;
  std::optional<Time> blocks_due_;
  std::size_t selects_sent_ = 0, selects_whole_ = 0;
  std::set<std::uint32_t> begun_;  ///< The calls of whose answers only a part has come.
};

}  // namespace

std::unique_ptr<Source> make_endpoint_source(Environment& environment, RdfDataset& dataset) {
  return std::make_unique<EndpointSource>(environment, dataset);
}

}  // namespace wend::query
