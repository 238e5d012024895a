#include "web/scheduler.hpp"

#include <algorithm>

namespace wend::web {

Scheduler::Scheduler(const Settings& settings)
    : fresh_politeness_(settings.per_host, settings.host_rate), free_connections_(settings.max_connections) {}

void Scheduler::push(Ticket ticket, Instant now) {
  Host& host = host_for(ticket);
  const Owner owner = ticket.owner;
  host.lanes[owner].waiting.push_back(std::move(ticket));
  list_if_ready(host, now);
}

void Scheduler::retry(Ticket ticket, Instant due) { retries_.emplace(due, std::move(ticket)); }

void Scheduler::dispatch(Instant now, const Sender& send, std::vector<Settled>& failed) {
  wake(now);
  while (free_connections_ > 0 && !ready_.empty()) {
    Host& host = take_ready_host();
    serve(host, now, send, failed);
    list_if_ready(host, now);
  }
}

void Scheduler::release(Slot slot, const HostSign& sign, Instant now) {
  ++free_connections_;
  slot.host->politeness.ended(sign, now);
  const auto lane = slot.host->lanes.find(slot.owner);
  if (--lane->second.in_flight == 0 && lane->second.waiting.empty()) slot.host->lanes.erase(lane);
  list_if_ready(*slot.host, now);
}

void Scheduler::cancel(Owner owner) {
  std::erase_if(retries_, [&](const auto& retry) { return retry.second.owner == owner; });
  for (auto& [name, host] : hosts_) {
    const auto lane = host.lanes.find(owner);
    if (lane == host.lanes.end()) continue;
    lane->second.waiting.clear();
    if (lane->second.in_flight == 0) host.lanes.erase(lane);
  }
}

std::optional<Instant> Scheduler::next_wake() const {
  if (paused_.empty() && retries_.empty()) return std::nullopt;
  return std::min(paused_.empty() ? Instant::max() : paused_.begin()->first,
                  retries_.empty() ? Instant::max() : retries_.begin()->first);
}

bool Scheduler::forget_quiet_hosts(Instant now) {
  std::erase_if(hosts_, [&](const auto& entry) {
    const Host& host = entry.second;
    return !host.listed && host.lanes.empty() && host.politeness.forgettable(now);
  });
  return !hosts_.empty();
}

Scheduler::Host& Scheduler::host_for(const Ticket& ticket) {
  const std::string_view name = authority_of(ticket.located);
  const auto found = hosts_.find(name);
  return (found != hosts_.end() ? found : hosts_.emplace(name, Host{fresh_politeness_}).first)->second;
}

/// The first lane after the one served last that has a request and room for it.
Scheduler::Lanes::iterator Scheduler::next_lane(Host& host) {
  auto lane = host.lanes.upper_bound(host.last_served);
  for (std::size_t tried = 0; tried < host.lanes.size(); ++tried, ++lane) {
    if (lane == host.lanes.end()) lane = host.lanes.begin();
    const auto& [waiting, in_flight] = lane->second;
    if (!waiting.empty() && in_flight < std::max(waiting.front().policy->per_host, 1U)) return lane;
  }
  return host.lanes.end();
}

void Scheduler::list_if_ready(Host& host, Instant now) {
  const bool resting = host.politeness.resting(now);
  if (host.listed || (!resting && !host.politeness.has_room())) return;
  const auto lane = next_lane(host);
  if (lane == host.lanes.end()) return;
  host.listed = true;
  if (resting || host.politeness.next_start() <= now) {
    ready_[lane->first].push_back(&host);
  } else {
    paused_.emplace(host.politeness.next_start(), &host);
  }
}

void Scheduler::wake(Instant now) {
  while (!retries_.empty() && retries_.begin()->first <= now) {
    Ticket ticket = std::move(retries_.extract(retries_.begin()).mapped());
    Host& host = host_for(ticket);
    const Owner owner = ticket.owner;
    host.lanes[owner].waiting.push_front(std::move(ticket));
    list_if_ready(host, now);
  }
  while (!paused_.empty() && paused_.begin()->first <= now) {
    Host& host = *paused_.extract(paused_.begin()).mapped();
    host.listed = false;
    list_if_ready(host, now);
  }
}

Scheduler::Host& Scheduler::take_ready_host() {
  auto turn = ready_.upper_bound(last_served_);
  if (turn == ready_.end()) turn = ready_.begin();
  last_served_ = turn->first;
  Host& host = *turn->second.front();
  turn->second.pop_front();
  if (turn->second.empty()) ready_.erase(turn);
  host.listed = false;
  return host;
}

void Scheduler::serve(Host& host, Instant now, const Sender& send, std::vector<Settled>& failed) {
  // The host may have asked for a pause since it was listed.
  const bool resting = host.politeness.resting(now);
  if (!resting && (!host.politeness.has_room() || host.politeness.next_start() > now)) return;
  const auto turn = next_lane(host);
  if (turn == host.lanes.end()) return;

  auto& [owner, lane] = *turn;
  host.last_served = owner;
  Ticket ticket = std::move(lane.waiting.front());
  lane.waiting.pop_front();
  if (resting) {
    failed.push_back({std::move(ticket), unanswered(Outcome::failed, host.politeness.why_resting(now))});
  } else if (send(std::move(ticket), {&host, owner})) {
    --free_connections_;
    ++lane.in_flight;
    host.politeness.started(now);
  }
  if (lane.waiting.empty() && lane.in_flight == 0) host.lanes.erase(turn);
}

}  // namespace wend::web
