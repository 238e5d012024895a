#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>

#include "web/exchange.hpp"
#include "web/fetcher.hpp"

namespace wend::web {

using Clock = std::chrono::steady_clock;
using Instant = Clock::time_point;

struct Signature;

/// One owner's request, on its way through a fetcher.
struct Ticket {
  Owner owner = 0;
  std::shared_ptr<const Policy> policy;
  Request request;
  std::string located;      ///< The URL really fetched.
  bool for_robots = false;  ///< The fetcher's own request for a robots.txt, made in the owner's turn.
  std::uint8_t retries = 0;
  std::uint8_t requests = 0;             ///< Sent for it so far.
  std::shared_ptr<Signature> signature;  ///< Null unless a login signs it.
};

/// A request that has its response.
struct Settled {
  Ticket ticket;
  Response response;
};

inline Response unanswered(Outcome outcome, std::string error) {
  return {.outcome = outcome, .error = std::move(error)};
}

inline Response without_memory() {
  return {.outcome = Outcome::failed, .error = "the machine has run out of memory", .out_of_memory = true};
}

inline Response oversized(std::uint64_t limit) {
  return unanswered(Outcome::too_large, "larger than the limit of " + std::to_string(limit) + " bytes");
}

}  // namespace wend::web
