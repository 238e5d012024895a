#pragma once

#include <map>
#include <memory>
#include <random>
#include <string>

#include "cli/demo/memory_endpoint.hpp"
#include "protocol/messages.hpp"
#include "tests/referee/session.hpp"

namespace wend::testing {

/// Documents and endpoints in memory, which fail in the ways of real ones as often as they are told to.
class FaultyWeb {
 public:
  explicit FaultyWeb(Documents documents) : documents_(std::move(documents)) {}

  void add_endpoint(const std::string& url, const std::vector<Tuple>& triples);
  /// From now on so many requests of a hundred go wrong.
  void fail(unsigned percent) { percent_ = percent; }
  web::Response answer(const web::Request& request, std::mt19937& random);

  /// The documents that were sent whole since the last call.
  Documents take_served() { return std::exchange(served_, {}); }

 private:
  struct Endpoint {
    std::unique_ptr<cli::MemoryEndpoint> whole, half;  ///< The second is what it has seen when it gives up.
  };

  Documents documents_, served_;
  std::map<std::string, Endpoint> endpoints_;
  unsigned percent_ = 0;
};

struct Answered {
  Lines rows;
  protocol::Finished finished;
};

/// Runs a query with no actor and no socket. The seed decides the order of the responses, and which of them fail.
Answered run_query(FaultyWeb& web, protocol::QueryRequest request, std::uint32_t seed);

}  // namespace wend::testing
