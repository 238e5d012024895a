#include "evaluation/remote/remote.hpp"
#include "evaluation/statistics.hpp"
#include "planner/federation/void_store.hpp"
#include "planner/walk.hpp"
#include "query/sources/catalog.hpp"
#include "query/sources/dump_loader.hpp"
#include "query/sources/endpoint_calls.hpp"
#include "query/sources/source.hpp"
#include "query/sources/void_loader.hpp"

namespace wend::query {
namespace {

/// How long planning waits for the answers to probes. An endpoint that has not answered is kept for its patterns.
constexpr std::chrono::seconds probe_patience{5};
/// A block of bindings that is not full waits so long for more, while the query has other things to do.
constexpr std::chrono::milliseconds block_patience{250};

/// SPARQL endpoints: those of the VoID descriptions, of `--endpoint` and of SERVICE. It runs the planner for every
/// query, since which endpoint gets what is one of its passes.
class EndpointSource final : public Source {
 public:
  EndpointSource(Environment& environment, RdfDataset& dataset) : environment_(environment), dataset_(dataset) {}

  /// Reads the descriptions and the dumps, and probes the endpoints that have none.
  Result<Progress> load(Time now) override {
    if (!datasets_) {
      auto loaded = loader_.advance();
      if (!loaded) return failure(loaded.error());
      if (!*loaded) return Progress::waiting;
      if (const auto taken = take_datasets(std::move(*loaded)); !taken) return failure(taken.error());
      if (request_.explain) return Progress::done;
      if (!dumps_.empty()) dump_loader_.emplace(environment_, dumps_);
      probes_due_ = now + probe_patience;
      for (const planner::Probe& probe : planner::probes_for(query_, *datasets_)) send(probe, now);
    }
    calls_.advance();
    if (dump_loader_ && !dump_loader_->advance()) return Progress::waiting;
    const bool is_ready = open_probes_ == 0 || environment_.is_out_of_budget() || now >= probes_due_;
    return is_ready ? Progress::done : Progress::waiting;
  }

  void offer(Plan& plan) override {
    plan.brings_datasets = brings_own_datasets_ || has_datasets() || !dumps_.empty();
    if (has_datasets()) plan.datasets = datasets_.get();
    if (!dumps_.empty())
      plan.others.files = [this](const sparql::Triple& pattern) { return matches_in(environment_.store, pattern); };
  }

  void plan(Plan& plan) override {
    plan.others.are_dumps_only = !plan.has_files && !plan.others.documents && !dataset_.is_declared();
    // For a query that brings its endpoints and follows no link, FROM names their graphs and no documents.
    if (dataset_.is_declared() && has_datasets() && brings_own_datasets_ && !plan.others.documents) {
      dataset_.provided.insert(dataset_.from.begin(), dataset_.from.end());
      dataset_.provided.insert(dataset_.from_named.begin(), dataset_.from_named.end());
      if (!plan.has_files) plan.others.files = nullptr;
    }
    note_assumed_prefixes();
    // The text does not have the graphs that the request names in its place.
    const bool is_as_written = request_.default_graphs.empty() && request_.named_graphs.empty();
    planner::FederatedPlan planned = planner::plan_federated(std::move(query_), *datasets_, plan.others, denied_,
                                                             is_as_written ? std::string_view(request_.text) : "");
    for (std::string& warning : planned.warnings) warn(std::move(warning));
    if (planned.has_unsent_vendor_parts) environment_.completeness.add(Cause::vendor_unsent);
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
        const Cause cause = effect == Effect::wrong_answer ? Cause::endpoint_partial : Cause::endpoint_short;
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

 private:
  Result<> take_datasets(std::shared_ptr<const planner::VoidStore> datasets) {
    datasets_ = std::move(datasets);
    if (!dataset_.is_declared()) dumps_ = planner::dumps_for(query_, *datasets_);
    for (const std::string& iri : loader_.missed()) {
      const std::string message = "no VoID description could be read from " + iri;
      if (!has_datasets() && dumps_.empty() && request_.seeds.empty() && !request_.explain) return failure(message);
      warn(message);
      environment_.completeness.add(Cause::void_unread, message);
    }
    if (dataset_.is_declared() && has_datasets()) {
      // With FROM, the statistics and vocabularies of the descriptions do not apply: they are about other graphs.
      datasets_ = std::make_shared<const planner::VoidStore>(datasets_->descriptions().bare_services());
      query_.from.assign(dataset_.from.begin(), dataset_.from.end());
      query_.from_named.assign(dataset_.from_named.begin(), dataset_.from_named.end());
    }
    return {};
  }

  void send(const planner::Probe& probe, Time now) {
    // An answer to a query with credentials is not shared, since other users may see other data.
    const auto catalog = !request_.policy.is_personal() ? environment_.shared.catalog : nullptr;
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
    if (rows.status == 401) environment_.completeness.add(Cause::login_required);
    if (rows.status == 403) environment_.completeness.add(Cause::access_denied);
    remote_->receive(call, rows);
  }

  void note_assumed_prefixes() {
    std::string declarations;
    for (const auto& [prefix, iri] : query_.prefixes) {
      if (std::ranges::count(query_.assumed_prefixes, prefix) > 0)
        declarations.append(" PREFIX ").append(prefix).append(": <").append(iri).append(">");
    }
    if (!declarations.empty()) warn("assuming" + declarations);
  }

  [[nodiscard]] bool has_datasets() const { return datasets_->served().any(); }
  void warn(std::string message) { environment_.stats.warn("", std::move(message)); }

  Environment& environment_;
  RdfDataset& dataset_;
  const protocol::QueryRequest& request_ = environment_.request;
  sparql::Query& query_ = environment_.query;
  /// Whether the request names datasets besides the daemon's.
  bool brings_own_datasets_ =
      !request_.void_files.empty() || !request_.void_iris.empty() || !request_.endpoints.empty();
  VoidLoader loader_{environment_};
  std::set<std::string> dumps_;
  std::optional<DumpLoader> dump_loader_;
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
