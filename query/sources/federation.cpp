#include "query/sources/federation.hpp"

#include "planner/federation/void_store.hpp"
#include "planner/walk.hpp"
#include "query/sources/catalog.hpp"

namespace wend::query {
namespace {

bool brings_datasets(const protocol::QueryRequest& request) {
  return !request.void_files.empty() || !request.void_iris.empty() || !request.endpoints.empty();
}

}  // namespace

Federation::Federation(protocol::Launch& launch, const Bounds& bounds, JsonLdContextLoader& contexts, QueryStats& stats,
                       Outbox& outbox)
    : request_(launch.request),
      brings_datasets_(brings_datasets(launch.request)),
      bounds_(bounds),
      stats_(stats),
      loader_(launch, bounds, contexts, stats, outbox),
      calls_(launch, bounds, stats, outbox) {}

bool Federation::has_sources(const protocol::QueryRequest& request) {
  const auto shared = request.catalog ? request.catalog->datasets() : nullptr;
  return brings_datasets(request) || (shared && shared->served().any());
}

void Federation::deliver(Channel channel, protocol::Document document) {
  if (channel == Channel::descriptions) return loader_.deliver(std::move(document));
  calls_.deliver(std::move(document));
}

Result<bool> Federation::prepare(const sparql::Query& query, bool names_graphs, Time now) {
  if (!datasets_) {
    auto loaded = loader_.proceed();
    if (!loaded) return failure(loaded.error());
    if (!*loaded) return false;
    if (const auto taken = take_datasets(std::move(*loaded), names_graphs); !taken) return failure(taken.error());
    if (request_.explain) return true;
    probed_ = now;
    for (const planner::Probe& probe : planner::probes_for(query, *datasets_)) send(probe, now);
  }
  calls_.proceed();
  return open_probes_ == 0 || calls_.out_of_budget() || now >= probed_ + probe_patience;
}

Result<> Federation::take_datasets(std::shared_ptr<const planner::VoidStore> datasets, bool names_graphs) {
  datasets_ = std::move(datasets);
  for (const std::string& iri : loader_.missed()) {
    const std::string message = "no VoID description could be read from " + iri;
    if (!has_datasets() && request_.seeds.empty() && !request_.explain) return failure(message);
    stats_.warn("", message);
    fall_short("some VoID descriptions could not be read", message);
  }
  if (names_graphs && has_datasets()) {
    stats_.warn("", "the datasets' endpoints are not asked, as the query names its own graphs with FROM");
    if (brings_datasets_) stats_.incomplete("FROM does not reach into endpoints");
    datasets_ = std::make_shared<const planner::VoidStore>(planner::Descriptions());
  }
  return {};
}

bool Federation::has_datasets() const { return datasets_->served().any(); }

void Federation::send(const planner::Probe& probe, Time now) {
  // What an endpoint tells one user may be no business of the next.
  const auto catalog = request_.policy.credentials.empty() ? request_.catalog : nullptr;
  const auto url = web::url_of(probe.endpoint);
  const auto located = url ? bounds_.locate(*url) : std::nullopt;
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

void Federation::plan(sparql::Query& query, evaluation::Store& store, const planner::OtherSources& others,
                      planner::Explanation& explanation) {
  if (has_datasets() && planner::uses<sparql::Graph>(query.pattern)) {
    stats_.warn("", "GRAPH does not reach into the datasets' endpoints; to ask for their graphs, put it in a SERVICE");
    if (!others.documents && !others.files) stats_.incomplete("GRAPH does not reach into endpoints");
  }
  planner::FederatedPlan plan = planner::plan_federated(std::move(query), *datasets_, others, denied_);
  query = std::move(plan.query);
  explanation.patterns = std::move(plan.patterns);
  explanation.query = std::move(plan.text);
  for (const planner::ExplainedPattern& pattern : explanation.patterns) {
    stats_.totals.datasets_selected += pattern.datasets.size();
    for (const planner::Removal& removal : pattern.removed) stats_.totals.datasets_pruned += removal.datasets.size();
  }
  if (planner::uses<sparql::Sourced>(query.pattern) || planner::uses<sparql::Service>(query.pattern)) {
    remote_.emplace(query, store, evaluation::Remote::Options{datasets_.get(), others.documents});
  }
}

bool Federation::proceed(bool is_quiet, Time now) {
  using Moment = evaluation::Remote::Moment;
  if (!remote_) return false;
  const bool heard = calls_.proceed();
  Moment moment = is_quiet && !heard ? Moment::quiet : Moment::busy;
  if (blocks_due_ && now >= *blocks_due_) moment = Moment::overdue;

  std::vector<evaluation::Remote::Call> calls = remote_->take_calls(moment);
  for (evaluation::Remote::Call& call : calls) {
    calls_.select(std::move(call.select), [this, id = call.id](const auto& rows) { remote_->receive(id, rows); });
  }
  if (!remote_->has_blocks()) {
    blocks_due_.reset();
  } else if (!blocks_due_) {
    blocks_due_ = now + block_patience;
  }
  return calls_.proceed() || heard || moment == Moment::overdue;
}

const std::optional<protocol::Finished>& Federation::verdict() {
  using Effect = evaluation::Trouble::Effect;
  if (!remote_) return verdict_;
  for (auto& [effect, endpoint, message] : remote_->take_troubles()) {
    const std::string named = endpoint.empty() ? message : std::string(endpoint).append(": ").append(message);
    if (effect == Effect::fatal) return verdict_ = {protocol::Ending::failed, named};
    stats_.warn(endpoint, std::move(message));
    if (effect == Effect::silenced) {
      stats_.incomplete("a SERVICE SILENT failed");
    } else {
      fall_short("some endpoints failed, or cut their answers", "the answer of " + endpoint + " is not whole");
    }
  }
  return verdict_;
}

void Federation::fall_short(std::string_view reason, std::string message) {
  stats_.incomplete(reason);
  if (!verdict_) verdict_ = {protocol::Ending::cut_short, std::move(message)};
}

}  // namespace wend::query
