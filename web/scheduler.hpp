#pragma once

#include <functional>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "web/politeness.hpp"
#include "web/settings.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// Decides which waiting request goes out next. Owners take turns at each host. A free connection goes to the owner
/// that has the fewest for its share, and one that sits on more than its share must give some up. No step depends on
/// how many requests wait, and it reads no clock.
class Scheduler {
  struct Host;

 public:
  /// A request's place among those in flight.
  struct Slot {
    Host* host = nullptr;
    Owner owner = 0;
    bool is_last = false;  ///< Its host has no other request, and other hosts wait for its connection.
  };
  /// Says whether it sent the request. If it did, the slot is its own until it calls `release` or `give_up`.
  using Sender = std::function<bool(Ticket&&, Slot)>;

  explicit Scheduler(const Settings& settings);

  void push(Ticket ticket, Instant now);
  /// Puts it at the head of its queue once `due` has come.
  void retry(Ticket ticket, Instant due);
  /// Hands over every request that may go now. Those for a resting host are added to `failed`.
  void dispatch(Instant now, const Sender& send, std::vector<Settled>& failed);
  void release(Slot slot, const HostSign& sign, Instant now);
  void cancel(Owner owner);
  /// The owner's requests that wait for their turn at a host.
  [[nodiscard]] std::size_t waiting(Owner owner) const;

  /// After `dispatch`: an owner that must give a connection up, since none of its requests has ended for a while and
  /// another waits that has fewer.
  std::optional<Owner> hoarder(Instant now);
  /// Frees the slot of an aborted request. Its owner gets no connection in its place until another of its requests
  /// ends.
  void give_up(Slot slot, Instant now);

  /// When `dispatch` or `hoarder` may have more to do though nothing else happens.
  [[nodiscard]] std::optional<Instant> next_wake() const;
  /// Says whether any host is left.
  bool forget_quiet_hosts(Instant now);

 private:
  /// For each `Policy::client`, how many of its owners have a request.
  using Clients = std::map<std::string, std::uint32_t>;

  /// An owner that has a request waiting or in flight.
  struct Tenant {
    std::optional<Clients::iterator> client;
    std::uint32_t share = 1;
    std::uint32_t in_flight = 0;
    std::size_t waiting = 0;
    std::optional<std::uint32_t> ceiling;  ///< On `in_flight`, since it had to give a connection up.
    Instant last_progress;
    std::set<Host*> hosts;   ///< Where it has a lane.
    std::list<Host*> ready;  ///< Where its lane could send when it was listed.

    [[nodiscard]] bool at_ceiling() const { return ceiling && in_flight >= *ceiling; }
    /// So many connections, for its share.
    [[nodiscard]] double load(std::uint32_t connections) const;
  };
  using Tenants = std::map<Owner, Tenant>;

  struct Lane {
    Tenant* tenant = nullptr;
    std::list<Ticket> waiting;
    std::uint32_t in_flight = 0;
    bool listed = false;  ///< In its tenant's `ready`.

    [[nodiscard]] bool can_send() const;
  };
  using Lanes = std::map<Owner, Lane>;

  struct Host {
    Politeness politeness;
    Lanes lanes;
    Owner last_served = 0;
    bool is_warm = false;  ///< Its last request has ended, and may have left a connection open.
    bool paused = false;   ///< In `paused_`.

    [[nodiscard]] bool is_open(Instant now) const;
  };

  Host& host_for(const Ticket& ticket);
  Lane& lane_for(const Ticket& ticket, Host& host, Instant now);
  void drop_if_idle(Host& host, Lanes::iterator lane);
  static Lanes::iterator next_lane(Host& host);
  void list_if_ready(Host& host, Instant now);
  void wake(Instant now);
  /// Of the owners that could send now, the one with the least load.
  Tenants::iterator neediest(Instant now);
  void unlist_first(Tenants::iterator tenant, Instant now);
  void serve(Host& host, Lanes::iterator turn, Instant now, const Sender& send, std::vector<Settled>& failed);
  void free_slot(Slot slot, const HostSign& sign, Instant now);

  Politeness fresh_politeness_;
  std::uint32_t free_connections_;
  std::map<std::string, Host, std::less<>> hosts_;
  Tenants tenants_;
  Clients clients_;
  std::set<Owner> listed_;  ///< Those whose `ready` has a host.
  Owner last_served_ = 0;
  std::multimap<Instant, Host*> paused_;
  std::multimap<Instant, Ticket> retries_;
  std::optional<Instant> next_stall_;  ///< When an owner with too many connections will be a hoarder.
};

}  // namespace wend::web
