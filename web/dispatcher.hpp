#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <unordered_map>
#include <vector>

#include "web/cache/cache.hpp"
#include "web/scheduler.hpp"
#include "web/transport.hpp"

namespace wend::web {

/// Gets each ticket its response: from the cache, from a request that is in flight already, or by a request of its own,
/// which it repeats while that may help. It belongs to one thread.
class Dispatcher {
 public:
  Dispatcher(const Settings& settings, Connecting connecting, Poller& poller, BodyCredit& credit,
             std::shared_ptr<MemoryCache> memory_cache, std::function<void(std::string)> warn);

  void admit(Ticket&& ticket, Instant now);
  void cancel(Owner owner, Instant now);
  /// Reads what the sockets have, and starts the requests whose turn has come. If it has settled a robots.txt, it
  /// starts none, and must be called again after `take_settled`.
  void advance(std::span<const epoll_event> events);
  /// The responses since the last call. Their bodies are held against their owners' credit.
  std::vector<Settled> take_settled();

  /// When `advance` must be called though nothing happens. Empty once all is idle and tidied.
  [[nodiscard]] std::optional<Instant> deadline() const;
  [[nodiscard]] std::size_t waiting(Owner owner) const { return scheduler_.waiting(owner); }
  [[nodiscard]] std::size_t in_flight() const { return flights_.size(); }

 private:
  /// A request in flight, with all who wait for it.
  struct Flight {
    std::vector<Ticket> tickets;
    Scheduler::Slot slot;
    std::string key;  ///< In the cache and among shared flights. Empty if the response is for its one ticket alone.
    std::uint64_t max_size = 0;
    std::shared_ptr<const CacheEntry> stale;
    WallTime asked;
    Instant started = Clock::now();
  };

  /// From the cache alone, whatever the age of its entry.
  void answer_offline(Ticket&& ticket);
  /// Takes the ticket and returns true if it needs no request of its own. Else `stale` is what the cache has.
  bool reuse(Ticket& ticket, const std::string& key, std::shared_ptr<const CacheEntry>& stale);
  /// Takes the ticket and returns true if its owner has no room for a further body.
  bool defer(Ticket& ticket);
  void admit_deferred(Instant now);
  /// Aborts the owner's youngest request, which loses the least, and queues it again.
  void evict(Owner owner, Instant now);
  bool send(Ticket&& ticket, Scheduler::Slot slot);
  [[nodiscard]] Call call_for(const Ticket& ticket, const Flight& flight) const;
  void receive(Transfer* transfer, Reply&& reply);
  void end_flight(Transfer* transfer, const Flight& flight, const HostSign& sign, Instant now);
  void stop_sharing(Transfer* transfer, const Flight& flight);
  /// Returns false if the request must be sent again, because a 304 was about another version than the one stored.
  bool update_cache(const Flight& flight, Reply& reply);
  void settle(Ticket&& ticket, Response&& response);
  void tidy(Instant now);

  Settings settings_;
  Connecting connecting_;
  Poller& poller_;
  BodyCredit& credit_;
  Cache cache_;
  Scheduler scheduler_;
  std::optional<Transport> transport_;  ///< Only while it is in use.
  std::unordered_map<Transfer*, Flight> flights_;
  std::unordered_map<std::string_view, Transfer*> shared_;  ///< By `Flight::key`.
  std::map<Owner, std::deque<Ticket>> deferred_;
  std::vector<Settled> settled_;
  std::minstd_rand random_;
  std::optional<Instant> next_tidy_;
  bool sent_since_tidy_ = false;
};

}  // namespace wend::web
