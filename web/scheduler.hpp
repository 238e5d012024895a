#pragma once

#include <deque>
#include <functional>
#include <list>
#include <map>
#include <optional>
#include <string>

#include "web/politeness.hpp"
#include "web/settings.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// Decides which waiting request goes out next. Owners take turns, both at each host and for the connections of the
/// whole process. No step depends on how many requests wait, and it reads no clock.
class Scheduler {
  struct Host;

 public:
  /// A request's place among those in flight.
  struct Slot {
    Host* host = nullptr;
    Owner owner = 0;
  };
  /// Says whether it sent the request. If it did, the slot is its own until it calls `release`.
  using Sender = std::function<bool(Ticket, Slot)>;

  explicit Scheduler(const Settings& settings);

  void push(Ticket ticket, Instant now);
  /// Puts it at the head of its queue once `due` has come.
  void retry(Ticket ticket, Instant due);
  /// Hands over every request that may go now. Those for a resting host are added to `failed`.
  void dispatch(Instant now, const Sender& send, std::vector<Settled>& failed);
  void release(Slot slot, const HostSign& sign, Instant now);
  void cancel(Owner owner);

  /// When `dispatch` may have more to do though nothing else happens.
  [[nodiscard]] std::optional<Instant> next_wake() const;
  /// Says whether any host is left.
  bool forget_quiet_hosts(Instant now);

 private:
  struct Lane {
    std::deque<Ticket> waiting;
    std::uint32_t in_flight = 0;
  };
  using Lanes = std::map<Owner, Lane>;

  struct Host {
    Politeness politeness;
    Lanes lanes;
    Owner last_served = 0;
    bool listed = false;  ///< In `ready_` or in `paused_`.
  };

  Host& host_for(const Ticket& ticket);
  static Lanes::iterator next_lane(Host& host);
  void list_if_ready(Host& host, Instant now);
  void wake(Instant now);
  Host& take_ready_host();
  void serve(Host& host, Instant now, const Sender& send, std::vector<Settled>& failed);

  Politeness fresh_politeness_;
  std::uint32_t free_connections_;
  std::map<std::string, Host, std::less<>> hosts_;
  std::map<Owner, std::list<Host*>> ready_;  ///< Each host under the owner whose turn it is there.
  Owner last_served_ = 0;
  std::multimap<Instant, Host*> paused_;
  std::multimap<Instant, Ticket> retries_;
};

}  // namespace wend::web
