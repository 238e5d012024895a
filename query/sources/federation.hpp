#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "evaluation/remote/remote.hpp"
#include "planner/federation/federate.hpp"
#include "query/sources/endpoint_calls.hpp"
#include "query/sources/void_loader.hpp"

namespace wend::query {

/// The side of one query's run that deals with endpoints: its descriptions, its probes, and what its evaluation asks.
class Federation {
 public:
  /// A query is planned without the probes that take longer.
  static constexpr std::chrono::seconds probe_patience{5};
  /// A block of bindings that is not full waits so long for more, while the query has other things to do.
  static constexpr std::chrono::milliseconds block_patience{250};

  Federation(protocol::Launch& launch, const Bounds& bounds, JsonLdContextLoader& contexts, QueryStats& stats,
             Outbox& outbox);

  /// Whether the request brings any dataset, or the daemon does.
  static bool has_sources(const protocol::QueryRequest& request);

  void deliver(Channel channel, protocol::Document document);

  /// Reads the descriptions, and probes the endpoints that have none. True once the query can be planned.
  /// With `names_graphs` the query's default graph is not that of the datasets.
  Result<bool> prepare(const sparql::Query& query, bool names_graphs, Time now);
  /// Plans the query in place, for any query. It and the store must outlive this.
  void plan(sparql::Query& query, evaluation::Store& store, const planner::OtherSources& others,
            planner::Explanation& explanation);
  /// None if the query asks no endpoint.
  [[nodiscard]] evaluation::Remote* remote() { return remote_ ? &*remote_ : nullptr; }
  [[nodiscard]] const planner::VoidStore& datasets() const { return *datasets_; }
  [[nodiscard]] bool has_datasets() const;

  /// Adds the answers that have come to the store, and sends what the evaluation has asked. True if there is more to
  /// do. `is_quiet` says that nothing but an endpoint's answer can bring new bindings.
  bool proceed(bool is_quiet, Time now);
  /// Reports what went wrong at endpoints. Gives the ending of the query, unless all is well.
  const std::optional<protocol::Finished>& verdict();

  [[nodiscard]] bool idle() const { return !remote_ || remote_->idle(); }
  [[nodiscard]] bool out_of_budget() const { return calls_.out_of_budget(); }
  [[nodiscard]] std::size_t in_flight() const { return calls_.in_flight(); }
  [[nodiscard]] std::size_t bytes() const { return remote_ ? remote_->bytes() : 0; }

 private:
  Result<> take_datasets(std::shared_ptr<const planner::VoidStore> datasets, bool names_graphs);
  void send(const planner::Probe& probe, Time now);
  void fall_short(std::string_view reason, std::string message);

  const protocol::QueryRequest& request_;
  bool brings_datasets_;  ///< Of its own, besides the daemon's.
  const Bounds& bounds_;
  QueryStats& stats_;
  VoidLoader loader_;
  EndpointCalls calls_;
  std::shared_ptr<const planner::VoidStore> datasets_;
  planner::Probes denied_;
  std::size_t open_probes_ = 0;
  Time probed_;
  std::optional<evaluation::Remote> remote_;
  std::optional<Time> blocks_due_;
  std::optional<protocol::Finished> verdict_;
};

}  // namespace wend::query
