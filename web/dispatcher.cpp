#include "web/dispatcher.hpp"

#include <algorithm>
#include <utility>

#include "base/memory.hpp"
#include "web/cache/offline.hpp"
#include "web/limits.hpp"
#include "web/request_headers.hpp"
#include "web/retry.hpp"

namespace wend::web {
namespace {

/// Empty for a request whose response nobody else may get. The first letter stands for what is asked for.
std::string sharing_key(const Ticket& ticket) {
  const Request& request = ticket.request;
  if (request.purpose == Purpose::endpoint || !request.form.empty() || is_authenticated(ticket)) return "";
  const char document = request.rdf_only ? 'o' : 'd';
  return (ticket.for_robots ? 'r' : request.purpose == Purpose::context ? 'c' : document) + ticket.located;
}

std::uint64_t size_limit(const Ticket& ticket) {
  return ticket.for_robots ? limits::robots_bytes : ticket.policy->max_document_size;
}

Response copy_of(const Response& response) {
  try {
    const memory::Scope scope(memory::Scope::refusable);
    return response;
  } catch (const std::bad_alloc&) {
    return without_memory();
  }
}

}  // namespace

Dispatcher::Dispatcher(const Settings& settings, Connecting connecting, Poller& poller, BodyCredit& credit,
                       std::shared_ptr<MemoryCache> memory_cache, std::function<void(std::string)> warn)
    : settings_(settings),
      connecting_(std::move(connecting)),
      poller_(poller),
      credit_(credit),
      cache_(settings, std::move(memory_cache), std::move(warn)),
      scheduler_(settings),
      random_(static_cast<std::minstd_rand::result_type>(Clock::now().time_since_epoch().count())) {}

void Dispatcher::admit(Ticket&& ticket, Instant now) {
  if (!host_fits(settings_.only_hosts, ticket.located)) {
    settle(std::move(ticket), unanswered(Outcome::refused, "its host is not among those that the engine may contact"));
    return;
  }
  if (defer(ticket)) return;
  if (settings_.offline) return answer_offline(std::move(ticket));
  // What needs no request does not queue behind those that do.
  std::shared_ptr<const CacheEntry> stale;
  if (!reuse(ticket, sharing_key(ticket), stale)) scheduler_.push(std::move(ticket), now);
}

void Dispatcher::cancel(Owner owner, Instant now) {
  scheduler_.cancel(owner);
  deferred_.erase(owner);
  std::erase_if(settled_, [&](const Settled& settled) { return settled.ticket.owner == owner; });
  for (auto entry = flights_.begin(); entry != flights_.end();) {
    auto& [transfer, flight] = *entry;
    std::erase_if(flight.tickets, [&](const Ticket& ticket) { return ticket.owner == owner; });
    if (!flight.tickets.empty()) {
      ++entry;
      continue;
    }
    transport_->abort(transfer);
    end_flight(transfer, flight, {}, now);
    entry = flights_.erase(entry);
  }
}

void Dispatcher::advance(std::span<const epoll_event> events) {
  const Transport::Receiver receiver = [this](Transfer* transfer, Reply&& reply) {
    receive(transfer, std::move(reply));
  };
  if (transport_) transport_->advance(events, receiver);
  // The requests that a robots.txt sets free go first, while its connection is open.
  if (std::ranges::any_of(settled_, [](const Settled& settled) { return settled.ticket.for_robots; })) return;
  const Instant now = Clock::now();
  admit_deferred(now);
  const Scheduler::Sender sender = [this](Ticket&& ticket, Scheduler::Slot slot) {
    return send(std::move(ticket), slot);
  };
  scheduler_.dispatch(now, sender, settled_);
  while (const std::optional<Owner> hoarder = scheduler_.hoarder(now)) {
    evict(*hoarder, now);
    scheduler_.dispatch(now, sender, settled_);
  }
  if (next_tidy_ && *next_tidy_ <= now) tidy(now);
}

std::vector<Settled> Dispatcher::take_settled() { return std::exchange(settled_, {}); }

std::optional<Instant> Dispatcher::deadline() const {
  std::optional<Instant> first = next_tidy_;
  for (const auto& time : {scheduler_.next_wake(), transport_ ? transport_->deadline() : std::nullopt}) {
    if (time && (!first || *time < *first)) first = time;
  }
  return first;
}

void Dispatcher::answer_offline(Ticket&& ticket) {
  const std::string key = sharing_key(ticket);
  auto entry = key.empty() ? nullptr : cache_.find(key);
  if (!entry) entry = find_offline_copy(cache_, ticket);
  const bool found = entry && connecting_.guard.permits(entry->address);
  Response response = found ? copy_of(entry->response) : offline_miss(ticket);
  if (found) response.cache = CacheUse::fresh;
  settle(std::move(ticket), std::move(response));
}

bool Dispatcher::reuse(Ticket& ticket, const std::string& key, std::shared_ptr<const CacheEntry>& stale) {
  if (key.empty()) return false;
  if (const auto shared = shared_.find(key); shared != shared_.end()) {
    Flight& flight = flights_.at(shared->second);
    if (flight.max_size >= size_limit(ticket)) {
      flight.tickets.push_back(std::move(ticket));
      return true;
    }
  }
  auto entry = cache_.find(key);
  if (!entry || !entry->fits(accept_header(ticket), connecting_.user_agent) ||
      !connecting_.guard.permits(entry->address))
    return false;
  const WallTime now = wall_time_now();
  if (!entry->is_fresh(now) || (ticket.for_robots && now - entry->born >= limits::robots_lifetime)) {
    stale = std::move(entry);
    return false;
  }
  Response response = copy_of(entry->response);
  response.cache = CacheUse::fresh;
  settle(std::move(ticket), std::move(response));
  return true;
}

bool Dispatcher::defer(Ticket& ticket) {
  if (!credit_.is_full(ticket.owner, ticket.policy->body_room)) return false;
  deferred_[ticket.owner].push_back(std::move(ticket));
  return true;
}

void Dispatcher::admit_deferred(Instant now) {
  for (auto& [owner, tickets] : deferred_) {
    while (!tickets.empty() && !credit_.is_full(owner, tickets.front().policy->body_room)) {
      Ticket ticket = std::move(tickets.front());
      tickets.pop_front();
      admit(std::move(ticket), now);
    }
  }
  std::erase_if(deferred_, [](const auto& entry) { return entry.second.empty(); });
}

void Dispatcher::evict(Owner owner, Instant now) {
  const auto youth = [owner](const auto& entry) {
    return std::pair(entry.second.slot.owner == owner, entry.second.started);
  };
  const auto node = flights_.extract(std::ranges::max_element(flights_, {}, youth));
  Transfer* const transfer = node.key();
  Flight& flight = node.mapped();
  flight.tickets.front().requests += transfer->requests();
  transport_->abort(transfer);
  scheduler_.give_up(flight.slot, now);
  stop_sharing(transfer, flight);
  for (Ticket& ticket : flight.tickets) scheduler_.retry(std::move(ticket), now);
}

bool Dispatcher::send(Ticket&& ticket, Scheduler::Slot slot) {
  if (defer(ticket)) return false;
  Flight flight{.slot = slot, .key = sharing_key(ticket), .max_size = size_limit(ticket), .asked = wall_time_now()};
  if (reuse(ticket, flight.key, flight.stale)) return false;

  if (!transport_) transport_.emplace(connecting_, settings_.max_connections, poller_, credit_);
  if (!next_tidy_) next_tidy_ = Clock::now() + limits::tidy_interval;
  sent_since_tidy_ = true;
  Transfer* const transfer = transport_->start(call_for(ticket, flight));
  flight.tickets.push_back(std::move(ticket));
  const Flight& placed = flights_.emplace(transfer, std::move(flight)).first->second;
  if (!placed.key.empty()) shared_.emplace(placed.key, transfer);
  return true;
}

Call Dispatcher::call_for(const Ticket& ticket, const Flight& flight) const {
  const Purpose purpose = ticket.request.purpose;
  Call call{.url = ticket.located,
            .header_lines = header_lines(ticket, settings_.contact),
            .form = ticket.request.form,
            .timeout = purpose == Purpose::endpoint ? settings_.endpoint_timeout : settings_.document_timeout,
            .body = {.max_size = flight.max_size,
                     .drop_if_not_rdf = purpose == Purpose::document && !ticket.for_robots,
                     .keep_first_lines = ticket.for_robots},
            .owner = ticket.owner,
            .body_room = ticket.for_robots ? 0 : ticket.policy->body_room,
            .closes = flight.slot.is_last && !ticket.for_robots};
  if (flight.stale) std::ranges::move(flight.stale->conditions(), std::back_inserter(call.header_lines));
  return call;
}

void Dispatcher::receive(Transfer* transfer, Reply&& reply) {
  const Instant now = Clock::now();
  const auto node = flights_.extract(transfer);
  Flight& flight = node.mapped();
  const HostSign sign = sign_of(reply, flight.tickets.front());
  end_flight(transfer, flight, sign, now);
  flight.tickets.front().requests += std::exchange(reply.response.requests, 0);

  keep_offline_copy(cache_, flight.tickets.front(), reply);
  const bool usable = update_cache(flight, reply);
  reply.response.seconds = std::chrono::duration<double>(now - flight.started).count();
  // One draw for all, so that they share the next attempt too.
  const double chance = std::uniform_real_distribution<double>()(random_);
  for (Ticket& ticket : flight.tickets) {
    const auto delay = ticket.retries < settings_.retries ? retry_delay(reply, sign, ticket, chance) : std::nullopt;
    if (!usable) {
      scheduler_.retry(std::move(ticket), now);
    } else if (delay) {
      ++ticket.retries;
      scheduler_.retry(std::move(ticket), now + *delay);
    } else {
      Response response =
          &ticket == &flight.tickets.back() ? std::exchange(reply.response, {}) : copy_of(reply.response);
      if (&ticket != &flight.tickets.front()) response.cache = CacheUse::shared_in_flight;
      settle(std::move(ticket), std::move(response));
    }
  }
}

void Dispatcher::end_flight(Transfer* transfer, const Flight& flight, const HostSign& sign, Instant now) {
  scheduler_.release(flight.slot, sign, now);
  stop_sharing(transfer, flight);
}

void Dispatcher::stop_sharing(Transfer* transfer, const Flight& flight) {
  if (const auto shared = shared_.find(flight.key); shared != shared_.end() && shared->second == transfer)
    shared_.erase(shared);
}

bool Dispatcher::update_cache(const Flight& flight, Reply& reply) {
  if (flight.key.empty() || !cache_.enabled() || reply.fault != Fault::none) return true;
  const bool revalidated = flight.stale && reply.response.status == 304;
  if (revalidated && !flight.stale->confirmed_by(reply.fields)) {
    cache_.erase(flight.key);
    return flight.tickets.front().requests > 1;
  }
  const std::size_t size = reply.response.body.size();
  if (!revalidated && !(CacheEntry::worth_storing(reply) && cache_.admits(size) && memory::has_room_for(size))) {
    if (flight.stale && reply.response.status < 500 && reply.response.status != 429) cache_.erase(flight.key);
    return true;
  }

  CacheEntry entry = revalidated ? *flight.stale
                                 : CacheEntry{.response = reply.response,
                                              .address = reply.address,
                                              .accept = std::string(accept_header(flight.tickets.front())),
                                              .user_agent = connecting_.user_agent};
  entry.update(reply, flight.asked, wall_time_now());
  if (revalidated) {
    reply.response = entry.response;
    reply.response.cache = CacheUse::revalidated;
  }
  if (forbids_storing(entry.fields)) {
    cache_.erase(flight.key);
  } else {
    cache_.put(flight.key, std::move(entry));
  }
  return true;
}

void Dispatcher::settle(Ticket&& ticket, Response&& response) {
  // The body may have been fetched under a wider limit.
  if (!ticket.for_robots && response.status / 100 == 2 && response.body.size() > size_limit(ticket)) {
    response = oversized(size_limit(ticket));
  }
  credit_.hold(ticket.owner, response.body.size());
  if (settled_.empty()) settled_.reserve(flights_.size() + 1);
  settled_.push_back({std::move(ticket), std::move(response)});
}

void Dispatcher::tidy(Instant now) {
  if (!std::exchange(sent_since_tidy_, false) && flights_.empty()) transport_.reset();
  const bool more = scheduler_.forget_quiet_hosts(now) || transport_;
  next_tidy_ = more ? std::optional(now + limits::tidy_interval) : std::nullopt;
}

}  // namespace wend::web
