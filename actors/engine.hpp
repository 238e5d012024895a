#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "actors/observers.hpp"
#include "base/result.hpp"
#include "protocol/answer.hpp"
#include "protocol/cluster_settings.hpp"
#include "protocol/engine_settings.hpp"
#include "protocol/options.hpp"

namespace wend::actors {

/// A query that was submitted. Destroying it abandons the query. Its methods may be called from any thread.
class RunningQuery {
 public:
  virtual ~RunningQuery() = default;
  /// Allows so many more rows, and gives back the `protocol::bytes_taken_by` the events that were dealt with. No row is
  /// sent without credit, and a query whose rows pile up stops fetching.
  virtual void grant(std::uint64_t rows, std::uint64_t bytes) = 0;
  /// Stops the crawl at once. The rows found still come, as far as there is credit, and then Finished.
  virtual void cancel() = 0;
};

/// Hears the events of one query in order, on a thread of the engine, which it must not block. It may still be called
/// for a moment after the query was abandoned.
using QueryListener = std::function<void(protocol::Event)>;

/// The actor system, behind an interface that needs no CAF header. `wend query` and the daemon each have one.
class Engine {
 public:
  using Observers = actors::Observers;

  static Result<std::unique_ptr<Engine>> start(const protocol::EngineSettings& settings, Observers observers,
                                               const protocol::ClusterSettings& cluster = {});
  /// Abandons the queries that still run.
  virtual ~Engine() = default;

  /// Checks the request, narrows it to the engine's limits, and runs it. Every refusal comes as a Finished.
  virtual std::unique_ptr<RunningQuery> submit(protocol::QueryRequest request, std::uint64_t credit,
                                               QueryListener listener) = 0;
  /// For the queries that are submitted from now on, on the same thread. `settings.web` must be as it was. An engine
  /// in another process keeps its own.
  virtual void change_limits(const protocol::EngineSettings& /*settings*/) {}
};

}  // namespace wend::actors
