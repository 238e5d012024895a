#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "query/environment.hpp"
#include "web/endpoint/client.hpp"

namespace wend::query {

/// Has the dereferencers carry one query's calls to endpoints, within its bounds and its budget.
class EndpointCalls {
 public:
  /// Is given each part of one call's answer.
  using Receiver = std::function<void(const sparql::RemoteRows&)>;

  explicit EndpointCalls(Environment& environment);

  void select(sparql::RemoteSelect select, Receiver receiver);
  /// Its answer has one row if the ASK holds.
  void ask(const std::string& endpoint, const std::string& query, Receiver receiver);

  /// Gives the receivers what has come, and sends the next requests. True if any was given something.
  bool advance();

 private:
  void receive(protocol::Document document);
  void send_requests();

  Environment& environment_;
  protocol::JobId job_;
  web::EndpointClient client_;
  std::map<std::uint32_t, Receiver> receivers_;
  std::uint32_t next_call_ = 0;
  std::deque<web::Request> unsent_;  ///< These wait for the budget.
  /// The call of each request. A job must not use a request's id twice, and a call may take many requests.
  std::map<std::uint32_t, std::uint32_t> in_flight_;
  std::uint32_t next_request_ = 0;
  std::vector<web::Response> responses_;  ///< With the ids of their calls.
};

}  // namespace wend::query
