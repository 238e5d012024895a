#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "query/bounds.hpp"
#include "query/query_stats.hpp"
#include "web/endpoint/client.hpp"

namespace wend::query {

/// Has the dereferencers carry one query's calls to endpoints, within its bounds and its budget of documents.
class EndpointCalls {
 public:
  /// Hears each part of one call's answer.
  using Hearer = std::function<void(const sparql::RemoteRows&)>;

  EndpointCalls(const protocol::Launch& launch, const Bounds& bounds, QueryStats& stats, Outbox& outbox);

  void select(sparql::RemoteSelect select, Hearer hearer);
  /// Its answer has one row if the ASK holds.
  void ask(const std::string& endpoint, const std::string& query, Hearer hearer);

  void deliver(protocol::Document document);
  /// Tells the hearers what has come, and orders the next requests. True if any has heard something.
  bool proceed();

  [[nodiscard]] std::size_t in_flight() const { return in_flight_.size(); }
  [[nodiscard]] bool out_of_budget() const { return over_budget_ && in_flight_.empty(); }

 private:
  void order_requests();

  protocol::JobId job_;
  std::uint64_t max_documents_;
  const Bounds& bounds_;
  QueryStats& stats_;
  Outbox& outbox_;
  web::EndpointClient client_;
  std::map<std::uint32_t, Hearer> hearers_;
  std::uint32_t next_call_ = 0;
  /// The call of each request. A job must not use a request's id twice, and a call may take many requests.
  std::map<std::uint32_t, std::uint32_t> in_flight_;
  std::uint32_t ordered_ = 0;
  std::vector<web::Response> responses_;  ///< With the ids of their calls.
  bool over_budget_ = false;
};

}  // namespace wend::query
