#include "web/scheduler.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace wend::web {

double Scheduler::Tenant::load(std::uint32_t connections) const {
  return static_cast<double>(connections) * (client ? (*client)->second : 1) / share;
}

bool Scheduler::Lane::can_send() const {
  return !waiting.empty() && in_flight < std::max(waiting.front().policy->per_host, 1U);
}

/// A resting host is open, to fail its requests.
bool Scheduler::Host::is_open(Instant now) const {
  return politeness.resting(now) || (politeness.has_room() && politeness.next_start() <= now);
}

Scheduler::Scheduler(const Settings& settings)
    : fresh_politeness_(settings.per_host, settings.host_rate), free_connections_(settings.max_connections) {}

void Scheduler::push(Ticket ticket, Instant now) {
  Host& host = host_for(ticket);
  Lane& lane = lane_for(ticket, host, now);
  lane.waiting.push_back(std::move(ticket));
  ++lane.tenant->waiting;
  if (lane.waiting.size() > 1) return;
  const bool was_listed = lane.listed;
  list_if_ready(host, now);
  // Behind thousands of other hosts, it would find the connection closed.
  std::list<Host*>& ready = lane.tenant->ready;
  if (host.is_warm && lane.listed && !was_listed) ready.splice(ready.begin(), ready, std::prev(ready.end()));
}

void Scheduler::retry(Ticket ticket, Instant due) { retries_.emplace(due, std::move(ticket)); }

void Scheduler::dispatch(Instant now, const Sender& send, std::vector<Settled>& failed) {
  wake(now);
  while (free_connections_ > 0) {
    const auto tenant = neediest(now);
    if (tenant == tenants_.end()) return;
    last_served_ = tenant->first;
    Host& host = *tenant->second.ready.front();
    // When connections are scarce, the owner's need goes before the turns at the host.
    const auto turn = free_connections_ == 1 ? host.lanes.find(tenant->first) : next_lane(host);
    tenant->second.ready.splice(tenant->second.ready.end(), tenant->second.ready, tenant->second.ready.begin());
    serve(host, turn, now, send, failed);
    list_if_ready(host, now);
  }
}

void Scheduler::release(Slot slot, const HostSign& sign, Instant now) {
  Tenant& tenant = tenants_.at(slot.owner);
  tenant.last_progress = now;
  tenant.ceiling.reset();
  slot.host->is_warm = true;
  free_slot(slot, sign, now);
}

void Scheduler::cancel(Owner owner) {
  std::erase_if(retries_, [&](const auto& retry) { return retry.second.owner == owner; });
  const auto tenant = tenants_.find(owner);
  if (tenant == tenants_.end()) return;
  tenant->second.ready.clear();
  tenant->second.waiting = 0;
  listed_.erase(owner);
  for (Host* host : std::set(tenant->second.hosts)) {
    const auto lane = host->lanes.find(owner);
    lane->second.waiting.clear();
    const bool had_turn = std::exchange(lane->second.listed, false);
    drop_if_idle(*host, lane);
    // The next `dispatch` finds out whose turn it is now.
    if (had_turn && !std::exchange(host->paused, true)) paused_.emplace(Instant(), host);
  }
}

std::size_t Scheduler::waiting(Owner owner) const {
  const auto tenant = tenants_.find(owner);
  return tenant == tenants_.end() ? 0 : tenant->second.waiting;
}

std::optional<Owner> Scheduler::hoarder(Instant now) {
  next_stall_.reset();
  const auto needy = free_connections_ > 0 ? tenants_.end() : neediest(now);
  if (needy == tenants_.end()) return std::nullopt;
  const double fair = needy->second.load(needy->second.in_flight + 1);
  std::optional<Owner> worst;
  double most = 0;
  for (const auto& [owner, tenant] : tenants_) {
    if (tenant.in_flight == 0 || tenant.load(tenant.in_flight - 1) < fair) continue;
    const Instant stalled = tenant.last_progress + limits::hoarding_patience;
    if (stalled > now) {
      next_stall_ = std::min(stalled, next_stall_.value_or(stalled));
    } else if (tenant.load(tenant.in_flight) > most) {
      most = tenant.load(tenant.in_flight);
      worst = owner;
    }
  }
  return worst;
}

void Scheduler::give_up(Slot slot, Instant now) {
  Tenant& tenant = tenants_.at(slot.owner);
  tenant.ceiling = tenant.in_flight - 1;
  free_slot(slot, {}, now);
}

std::optional<Instant> Scheduler::next_wake() const {
  const Instant first =
      std::min({paused_.empty() ? Instant::max() : paused_.begin()->first,
                retries_.empty() ? Instant::max() : retries_.begin()->first, next_stall_.value_or(Instant::max())});
  return first == Instant::max() ? std::nullopt : std::optional(first);
}

bool Scheduler::forget_quiet_hosts(Instant now) {
  std::erase_if(hosts_, [&](const auto& entry) {
    const Host& host = entry.second;
    return !host.paused && host.lanes.empty() && host.politeness.forgettable(now);
  });
  return !hosts_.empty();
}

Scheduler::Host& Scheduler::host_for(const Ticket& ticket) {
  const std::string_view name = authority_of(ticket.located);
  const auto found = hosts_.find(name);
  return (found != hosts_.end() ? found : hosts_.emplace(name, Host{fresh_politeness_}).first)->second;
}

Scheduler::Lane& Scheduler::lane_for(const Ticket& ticket, Host& host, Instant now) {
  Lane& lane = host.lanes[ticket.owner];
  if (lane.tenant != nullptr) return lane;
  Tenant& tenant = tenants_[ticket.owner];
  if (tenant.hosts.empty()) {
    tenant.share = std::max(ticket.policy->share, 1U);
    tenant.last_progress = now;
    if (!ticket.policy->client.empty()) tenant.client = clients_.try_emplace(ticket.policy->client).first;
    if (tenant.client) ++(*tenant.client)->second;
  }
  tenant.hosts.insert(&host);
  lane.tenant = &tenant;
  return lane;
}

void Scheduler::drop_if_idle(Host& host, Lanes::iterator lane) {
  if (!lane->second.waiting.empty() || lane->second.in_flight > 0 || lane->second.listed) return;
  const Owner owner = lane->first;
  Tenant& tenant = *lane->second.tenant;
  host.lanes.erase(lane);
  tenant.hosts.erase(&host);
  if (!tenant.hosts.empty()) return;
  if (tenant.client && --(*tenant.client)->second == 0) clients_.erase(*tenant.client);
  tenants_.erase(owner);
}

/// The first lane after the one served last that can send.
Scheduler::Lanes::iterator Scheduler::next_lane(Host& host) {
  auto lane = host.lanes.upper_bound(host.last_served);
  for (std::size_t tried = 0; tried < host.lanes.size(); ++tried, ++lane) {
    if (lane == host.lanes.end()) lane = host.lanes.begin();
    if (lane->second.can_send() && !lane->second.tenant->at_ceiling()) return lane;
  }
  return host.lanes.end();
}

/// Lists the host for the owner with the least load there, and for those that are at their ceiling for now.
void Scheduler::list_if_ready(Host& host, Instant now) {
  if (host.paused || (!host.politeness.resting(now) && !host.politeness.has_room())) return;
  const auto list = [&](Owner owner, Lane& lane) {
    if (std::exchange(lane.listed, true)) return;
    if (lane.tenant->ready.empty()) listed_.insert(owner);
    lane.tenant->ready.push_back(&host);
  };
  const auto load = [](const Lane& lane) { return lane.tenant->load(lane.tenant->in_flight); };
  Lanes::value_type* lightest = nullptr;
  for (auto& entry : host.lanes) {
    if (!entry.second.can_send()) continue;
    if (!host.is_open(now)) {
      host.paused = true;
      paused_.emplace(host.politeness.next_start(), &host);
      return;
    }
    if (entry.second.tenant->at_ceiling()) {
      list(entry.first, entry.second);
    } else if (lightest == nullptr || load(entry.second) < load(lightest->second)) {
      lightest = &entry;
    }
  }
  if (lightest == nullptr) return;
  list(lightest->first, lightest->second);
  const auto turn = next_lane(host);
  list(turn->first, turn->second);
}

void Scheduler::wake(Instant now) {
  while (!retries_.empty() && retries_.begin()->first <= now) {
    Ticket ticket = std::move(retries_.extract(retries_.begin()).mapped());
    Host& host = host_for(ticket);
    Lane& lane = lane_for(ticket, host, now);
    lane.waiting.push_front(std::move(ticket));
    ++lane.tenant->waiting;
    list_if_ready(host, now);
  }
  while (!paused_.empty() && paused_.begin()->first <= now) {
    Host& host = *paused_.extract(paused_.begin()).mapped();
    host.paused = false;
    list_if_ready(host, now);
  }
}

Scheduler::Tenants::iterator Scheduler::neediest(Instant now) {
  while (true) {
    auto best = tenants_.end();
    // Among equals, the owners take turns.
    const auto rank = [this](Tenants::iterator entry) {
      return std::pair(entry->second.load(entry->second.in_flight), entry->first <= last_served_);
    };
    for (const Owner owner : listed_) {
      const auto tenant = tenants_.find(owner);
      if (!tenant->second.at_ceiling() && (best == tenants_.end() || rank(tenant) < rank(best))) best = tenant;
    }
    if (best == tenants_.end()) return best;
    const Host& host = *best->second.ready.front();
    if (host.is_open(now) && host.lanes.at(best->first).can_send()) return best;
    unlist_first(best, now);
  }
}

/// For a lane that has nothing left to send, or whose host has filled up or asked for a pause since it was listed.
void Scheduler::unlist_first(Tenants::iterator tenant, Instant now) {
  Host& host = *tenant->second.ready.front();
  tenant->second.ready.pop_front();
  if (tenant->second.ready.empty()) listed_.erase(tenant->first);
  const auto lane = host.lanes.find(tenant->first);
  lane->second.listed = false;
  drop_if_idle(host, lane);
  list_if_ready(host, now);
}

void Scheduler::serve(Host& host, Lanes::iterator turn, Instant now, const Sender& send, std::vector<Settled>& failed) {
  auto& [owner, lane] = *turn;
  host.last_served = owner;
  Ticket ticket = std::move(lane.waiting.front());
  lane.waiting.pop_front();
  --lane.tenant->waiting;
  const bool is_last = lane.waiting.empty() && lane.in_flight == 0 && host.lanes.size() == 1 &&
                       lane.tenant->ready.size() > free_connections_ + 1;
  if (host.politeness.resting(now)) {
    failed.push_back({std::move(ticket), unanswered(Outcome::failed, host.politeness.why_resting(now))});
  } else if (send(std::move(ticket), {&host, owner, is_last})) {
    --free_connections_;
    ++lane.in_flight;
    if (++lane.tenant->in_flight == 1) lane.tenant->last_progress = now;
    host.is_warm = false;
    host.politeness.started(now);
  }
  drop_if_idle(host, turn);
}

void Scheduler::free_slot(Slot slot, const HostSign& sign, Instant now) {
  ++free_connections_;
  slot.host->politeness.ended(sign, now);
  const auto lane = slot.host->lanes.find(slot.owner);
  --lane->second.in_flight;
  --lane->second.tenant->in_flight;
  drop_if_idle(*slot.host, lane);
  list_if_ready(*slot.host, now);
}

}  // namespace wend::web
