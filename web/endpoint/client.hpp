#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "web/endpoint/pager.hpp"
#include "web/endpoint/request.hpp"

namespace wend::web {

/// The calls of one query to SPARQL endpoints, as a state machine: it gives Requests and takes Responses. A call has
/// one request in flight at a time, whose id is the call's.
class EndpointClient {
 public:
  struct Reply {
    std::uint32_t call = 0;
    sparql::RemoteRows rows;
  };

  void select(std::uint32_t call, sparql::RemoteSelect select);
  /// Its reply has one row if the ASK holds.
  void ask(std::uint32_t call, const std::string& endpoint, const std::string& query);

  void receive(const Response& response);
  std::vector<Request> take_requests() { return std::exchange(requests_, {}); }
  std::vector<Reply> take_replies() { return std::exchange(replies_, {}); }

 private:
  struct Endpoint {
    EndpointRoute route;
    std::uint64_t most_rows = 0;
  };
  struct Call {
    Endpoint* endpoint;
    EndpointRequest request;
    std::optional<EndpointPager> pager;  ///< None for an ASK.
  };

  /// Fails the call, and gives none, if the IRI cannot be requested.
  Endpoint* endpoint_for(std::uint32_t call, const std::string& iri);
  void send(std::uint32_t id, const Call& call);

  std::map<std::string, Endpoint> endpoints_;
  std::map<std::uint32_t, Call> calls_;
  std::vector<Request> requests_;
  std::vector<Reply> replies_;
};

}  // namespace wend::web
