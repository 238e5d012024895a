#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/result.hpp"
#include "web/exchange.hpp"
#include "web/settings.hpp"

namespace wend::web {

class MemoryCache;

/// Tells the queries that share a Fetcher apart.
using Owner = std::uint64_t;

/// Fetches URLs politely for many queries at once, with one libcurl multi handle on a thread of its own.
/// Every request gets exactly one response, unless its owner is cancelled. All methods may be called from any thread.
class Fetcher {
 public:
  /// Both are called on the fetcher's thread, and must be quick.
  struct Listener {
    std::function<void(Owner, std::vector<Response>)> responses;
    std::function<void(std::string)> warning;  ///< About no single request: a damaged cache, say.
  };

  /// Fails if a setting is unusable, and names it. Without a `memory_cache` to share, it makes its own.
  static Result<std::unique_ptr<Fetcher>> start(const Settings& settings, Listener listener,
                                                std::shared_ptr<MemoryCache> memory_cache = nullptr);
  /// Drops what is unfinished, at once.
  virtual ~Fetcher() = default;

  /// One owner's requests to a host go out in order, and owners take turns.
  virtual void submit(Owner owner, std::shared_ptr<const Policy> policy, std::vector<Request> requests) = 0;
  /// An owner whose policy has a `body_room` reports the bytes of the bodies that it has no more use for.
  virtual void consumed(Owner owner, std::uint64_t bytes) = 0;
  /// Drops the owner's requests, and aborts the transfers that no other owner shares.
  virtual void cancel(Owner owner) = 0;
};

}  // namespace wend::web
