#include "actors/query_supervisor.hpp"

#include <limits>
#include <optional>
#include "actors/cluster/remote_context_nodes.hpp"
#include "actors/query_meter.hpp"
#include "actors/row_memory.hpp"
#include "actors/spawn.hpp"

namespace wend::actors {

namespace {

using protocol::Ending;

constexpr std::chrono::seconds start_timeout{60};
/// A coordinator that should have stopped, and says nothing for so many seconds, is stuck in a call that has no
/// checkpoint, such as one into a library. Its client is not made to wait for that.
constexpr int stuck_seconds = 5;

class Supervision {
 public:
  Supervision(protocol::QuerySupervisor::pointer self, protocol::Gateway gateway, Result<protocol::Launch> launch,
              QueryListener listener, monitoring::Metrics* metrics)
      : self_(self), gateway_(std::move(gateway)), listener_(std::move(listener)), began_(self->clock().now()) {
    const bool is_clients = !launch || !launch->request.loads_catalog;
    if (metrics != nullptr && is_clients) meter_.emplace(*metrics, launch ? launch->request.label : "");
    self_->set_down_handler([this](const caf::down_msg& down) {
      if (down.source == gateway_.address()) return self_->quit();
      context_nodes_.down(down.source);
      if (down.source == coordinator_.address() || down.source == worker_.address()) lost(launch_.query);
    });
    self_->monitor(gateway_);
    if (!launch) {
      fail(Ending::bad_query, launch.error().describe());
      return;
    }
    launch_ = std::move(*launch);
    credit_ = launch_.credit;
    stats_.mode = launch_.request.pruning.mode;
    stats_.random_seed = launch_.request.random_seed;
    timeout_ = launch_.request.budgets.timeout;
    self_->delayed_send(self_, std::chrono::seconds(1), protocol::Wake{});
    ask_for_place();
  }

  /// CAF would keep the entries, and with them this actor's memory, for as long as the others live.
  ~Supervision() {
    self_->demonitor(gateway_.address());
    self_->demonitor(worker_.address());
  }

  protocol::QuerySupervisor::behavior_type behavior() {
    return {
        [this](protocol::Grant grant) {
          const std::uint64_t rows = std::min(grant.rows, std::numeric_limits<std::uint64_t>::max() - credit_);
          credit_ += rows;
          pass_credit(rows, grant.bytes);
        },
        [this](protocol::Cancel cancel) {
          cancelled_ = true;
          if (coordinator_) self_->send(coordinator_, cancel);
        },
        [this](protocol::ContextUpdate& update) {
          if (update.query != launch_.query) return;
          context_nodes_.update(std::move(update), caf::actor_cast<protocol::Coordinator>(self_->current_sender()));
        },
        [this](protocol::CatalogUpdate& update) { self_->send(gateway_, std::move(update)); },
        [this](protocol::Wake reminder) { watch(reminder); },
        [this](protocol::QueryEvent& message) {
          silent_seconds_ = 0;
          if (message.query == launch_.query) std::visit([&](auto& event) { hear(event, message); }, message.event);
        },
    };
  }

 private:
  void ask_for_place() {
    const protocol::QueryRequest& request = launch_.request;
    // Files would only weigh the cluster's connections down, and a saved file could not be resumed by another run.
    const bool pinned = !request.data.empty() || !request.void_files.empty() || request.loads_catalog ||
                        request.save_format != protocol::SaveFormat::none;
    self_->request(gateway_, start_timeout, protocol::Admit{.pinned = pinned})
        .then(
            [this](protocol::Placement place, const protocol::Worker& worker,
                   const protocol::Dereferencer& dereferencer) {
              if (place.lacks_memory) return fail(Ending::busy, "the process is short of memory");
              if (place.query == 0) return fail(Ending::busy, "too many queries are running");
              launch(place, worker, dereferencer);
            },
            [this](const caf::error&) { fail(Ending::failed, "the engine is shutting down"); });
  }

  void launch(protocol::Placement place, const protocol::Worker& worker, const protocol::Dereferencer& dereferencer) {
    ++runs_;
    is_local_ = place.member == 0;
    launch_.query = place.query;
    launch_.credit = credit_;
    launch_.remote_context_nodes = place.has_context_workers;
    context_nodes_.begin_run(launch_.request);
    unpassed_ = {};
    worker_ = worker;
    if (!is_local_) self_->monitor(worker_);
    // A local run is never repeated, so it may have the files.
    protocol::Launch launch = is_local_ ? std::exchange(launch_, {.query = place.query}) : launch_;
    self_
        ->request(worker, start_timeout, std::move(launch), caf::actor_cast<protocol::QuerySupervisor>(self_),
                  dereferencer)
        .then([this, place](const protocol::Query& coordinator) { launched(place.query, coordinator); },
              [this, place](const caf::error&) { lost(place.query); });
  }

  void launched(protocol::QueryId query, const protocol::Query& coordinator) {
    if (query != launch_.query) return self_->send_exit(coordinator, caf::exit_reason::user_shutdown);
    coordinator_ = coordinator;
    self_->monitor(coordinator_);
    pass_credit(0, 0);
    if (cancelled_) self_->send(coordinator_, protocol::Cancel{});
  }

  void pass_credit(std::uint64_t rows, std::uint64_t bytes) {
    unpassed_.rows += rows;
    unpassed_.bytes += bytes;
    if (coordinator_ && unpassed_ != protocol::Grant()) self_->send(coordinator_, std::exchange(unpassed_, {}));
  }

  void watch(protocol::Wake reminder) {
    if ((cancelled_ || seconds() >= timeout_) && ++silent_seconds_ > stuck_seconds) {
      return cancelled_ ? fail(Ending::cancelled, "the query was cancelled")
                        : fail(Ending::cut_short, "the time budget has run out");
    }
    self_->delayed_send(self_, std::chrono::seconds(1), reminder);
  }

  void lost(protocol::QueryId query) {
    if (query == 0 || query != launch_.query) return;
    if (cancelled_) return fail(Ending::cancelled, "the query was cancelled");
    if (is_local_) return fail(Ending::failed, "the query's coordinator has failed");
    if (!memory_.allows_another_run()) {
      return fail(Ending::failed, "the worker that ran the query is lost, and another run could repeat or change rows");
    }
    if (runs_ == max_runs) return fail(Ending::failed, "the query has lost " + std::to_string(runs_) + " workers");
    if (coordinator_) self_->send_exit(coordinator_, caf::exit_reason::user_shutdown);
    launch_.query = 0;
    coordinator_ = nullptr;
    self_->demonitor(std::exchange(worker_, nullptr).address());
    earlier_requests_ = stats_.requests;
    const double spent = seconds() - std::exchange(earlier_seconds_, seconds());
    launch_.request.budgets.timeout = std::max(launch_.request.budgets.timeout - spent, 0.0);
    memory_.begin_run();
    if (meter_) meter_->restart();
    listener_(protocol::Warning{"", "the worker that ran the query is lost; it runs again, and repeats no row"});
    ask_for_place();
  }

  void hear(protocol::Started& started, const protocol::QueryEvent& /*message*/) {
    if (!std::exchange(started_, true)) listener_(std::move(started));
  }

  void hear(protocol::Warning& warning, const protocol::QueryEvent& /*message*/) { listener_(std::move(warning)); }

  void hear(protocol::Trace& trace, const protocol::QueryEvent& /*message*/) { pass_on(std::move(trace)); }
  void hear(protocol::Saved& saved, const protocol::QueryEvent& /*message*/) { pass_on(std::move(saved)); }

  void pass_on(protocol::Event event) {
    credit_ -= std::min(credit_, protocol::credit_taken_by(event));
    listener_(std::move(event));
  }

  void hear(protocol::Rows& rows, const protocol::QueryEvent& message) {
    const protocol::Grant sent{rows.count, rows.terms.bytes.size()};
    if (!is_local_ || runs_ > 1) memory_.sift(rows, message.repeatable);
    pass_credit(sent.rows - rows.count, sent.bytes - rows.terms.bytes.size());
    credit_ -= rows.count;
    stats_.rows += rows.count;
    if (rows.count > 0) listener_(std::move(rows));
  }

  void hear(protocol::Progress& progress, const protocol::QueryEvent& message) {
    note(progress.stats, message.load);
    listener_(std::move(progress));
  }

  void hear(protocol::Finished& finished, const protocol::QueryEvent& /*message*/) {
    if (memory_.has_unconfirmed_rows()) finished.stats.add_cause(protocol::Cause::rows_unconfirmed);
    finish(std::move(finished));
  }

  /// Makes the figures of one run those of the whole query.
  void note(protocol::Stats& stats, const protocol::Load& load) {
    stats.rows = stats_.rows;
    stats.requests += earlier_requests_;
    stats.seconds += earlier_seconds_;
    if (stats_.first_row_seconds > 0) stats.first_row_seconds = stats_.first_row_seconds;
    stats_ = stats;
    if (meter_) meter_->update(stats, load);
  }

  void fail(Ending ending, std::string message) {
    protocol::Finished finished{
        .ending = ending, .message = std::move(message), .retry_after = ending == Ending::busy ? 1.0 : 0.0};
    finished.stats = stats_;
    finished.stats.in_flight = 0;
    finished.stats.seconds = seconds();
    finished.stats.add_cause(ending == Ending::cancelled   ? protocol::Cause::cancelled
                             : ending == Ending::cut_short ? protocol::Cause::time_budget
                                                           : protocol::Cause::failed);
    // The last estimate may be from before the first row.
    if (stats_.estimated_recall == 1) finished.stats.estimated_recall = stats_.rows == 0 ? 0 : 0.5;
    earlier_requests_ = 0;
    earlier_seconds_ = 0;
    finish(std::move(finished));
  }

  void finish(protocol::Finished finished) {
    note(finished.stats, {});
    if (meter_) meter_->end(finished.ending);
    // A client that has heard of the end finds it in the metrics, and finds its place free.
    meter_.reset();
    self_->send(gateway_, protocol::Vacate{});
    launch_.query = 0;
    listener_(std::move(finished));
    self_->quit();
  }

  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(self_->clock().now() - began_).count(); }

  protocol::QuerySupervisor::pointer self_;
  protocol::Gateway gateway_;
  QueryListener listener_;
  caf::actor_clock::time_point began_;
  std::optional<QueryMeter> meter_;
  protocol::Launch launch_;  ///< Its `query` is 0 between runs.
  protocol::Worker worker_;
  protocol::Query coordinator_;
  RemoteContextNodes context_nodes_{self_, gateway_};
  RowMemory memory_;
  protocol::Stats stats_;
  protocol::Grant unpassed_;
  std::uint64_t credit_ = 0, earlier_requests_ = 0;
  double timeout_ = 0, earlier_seconds_ = 0;
  int runs_ = 0, silent_seconds_ = 0;
  bool is_local_ = false, started_ = false, cancelled_ = false;
};

}  // namespace

protocol::QuerySupervisor spawn_supervisor(caf::actor_system& system, protocol::Gateway gateway,
                                           Result<protocol::Launch> launch, QueryListener listener,
                                           monitoring::Metrics* metrics) {
  return spawn_with<protocol::QuerySupervisor, Supervision>(system, std::move(gateway), std::move(launch),
                                                            std::move(listener), metrics);
}

}  // namespace wend::actors
