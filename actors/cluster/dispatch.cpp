#include "actors/cluster/dispatch.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <utility>

namespace wend::actors {

void Dispatch::join(MemberId member, std::string_view name) {
  members_[member] = {.salt = boost::hash<std::string_view>()(name), .takes_hosts = true};
}

void Dispatch::retire(MemberId member) {
  members_.at(member).takes_hosts = false;
  for (const auto& [name, host] : hosts_) unsettled_.insert(name);
}

std::size_t Dispatch::lose(MemberId member) {
  const std::size_t orphans = under_way(member);
  retire(member);
  for (auto& [id, job] : jobs_) {
    job.contexts_sent.erase(member);
    for (auto& [request, ticket] : job.tickets) {
      if (ticket.member != member) continue;
      if (++ticket.losses == 1 || members_.at(member).batches > ticket.batches_before) ++ticket.certain_losses;
      withdraw(ticket);
      hosts_[ticket.host].held.emplace_front(id, request);
    }
  }
  members_.erase(member);
  return orphans;
}

void Dispatch::order(protocol::FetchBatch order) {
  std::vector<web::Request> requests = std::exchange(order.requests, {});
  const protocol::JobId id = order.job;
  Job& job = jobs_[id];
  job.terms.contexts.merge(order.contexts);
  order.contexts = std::move(job.terms.contexts);
  job.terms = std::move(order);
  for (web::Request& request : requests) {
    const web::Scope& scope = job.terms.policy.scope;
    const std::string host(scope.mirrors.empty() ? web::host_of(request.url)
                                                 : web::host_of(scope.locate(request.url).value_or(request.url)));
    const std::uint32_t number = request.id;
    if (!job.tickets.try_emplace(number, Ticket{std::move(request), host}).second) continue;
    hosts_[host].held.emplace_back(id, number);
    unsettled_.insert(host);
  }
}

void Dispatch::accept(MemberId member, protocol::DocumentBatch& batch) {
  ++members_.at(member).batches;
  const auto job = jobs_.find(batch.job);
  if (job == jobs_.end()) {
    batch = {};
    return;
  }
  auto& tickets = job->second.tickets;
  std::erase_if(batch.documents, [&](const protocol::Document& document) {
    const auto ticket = tickets.find(document.response.id);
    if (ticket == tickets.end() || ticket->second.member != member) return true;
    withdraw(ticket->second);
    tickets.erase(ticket);
    return false;
  });
  if (!batch.documents.empty()) job->second.unconsumed.emplace_back(member, batch.bytes());
}

std::map<Dispatch::MemberId, std::uint64_t> Dispatch::consumed(protocol::Consumed consumed) {
  std::map<MemberId, std::uint64_t> parts;
  const auto job = jobs_.find(consumed.job);
  if (job == jobs_.end()) return parts;
  for (auto& batches = job->second.unconsumed; consumed.bytes > 0 && !batches.empty();) {
    auto& [member, bytes] = batches.front();
    const std::uint64_t part = std::min(bytes, consumed.bytes);
    if (member && members_.contains(*member)) parts[*member] += part;
    consumed.bytes -= part;
    bytes -= part;
    if (bytes == 0) batches.pop_front();
  }
  return parts;
}

std::vector<Dispatch::MemberId> Dispatch::release(protocol::JobId job) {
  std::vector<MemberId> members;
  auto released = jobs_.extract(job);
  if (!released) return members;
  for (auto& [id, ticket] : released.mapped().tickets) {
    if (ticket.member) withdraw(ticket);
  }
  for (const auto& [member, contexts] : released.mapped().contexts_sent) members.push_back(member);
  return members;
}

std::vector<Dispatch::Assignment> Dispatch::take_assignments() {
  Orders orders;
  for (const std::string& name : std::exchange(unsettled_, {})) hand_out(hosts_.find(name), orders);
  std::vector<Assignment> assignments;
  for (auto& [to, part] : orders) {
    Job& job = jobs_.at(to.second);
    // The terms are copied without their contexts.
    rdf::RemoteContexts contexts = std::exchange(job.terms.contexts, {});
    protocol::FetchBatch order = job.terms;
    job.terms.contexts = std::move(contexts);
    order.requests = std::move(part.requests);
    order.wants_receipt = part.wants_receipt;
    std::set<std::string>& sent = job.contexts_sent[to.first];
    if (sent.size() < job.terms.contexts.size()) {
      for (const auto& context : job.terms.contexts) {
        if (sent.insert(context.first).second) order.contexts.insert(context);
      }
    }
    assignments.push_back({to.first, std::move(order)});
  }
  return assignments;
}

Dispatch::MemberId Dispatch::owner_of(std::string_view host) const {
  std::pair<std::size_t, MemberId> best{0, 0};
  for (const auto& [id, member] : members_) {
    std::size_t score = member.salt;
    boost::hash_combine(score, host);
    if (member.takes_hosts) best = std::max(best, {score, id});
  }
  return best.second;
}

void Dispatch::withdraw(Ticket& ticket) {
  --members_.at(*std::exchange(ticket.member, std::nullopt)).under_way;
  --hosts_.at(ticket.host).under_way;
  unsettled_.insert(ticket.host);
}

void Dispatch::give_up(Job& job, std::uint32_t request) {
  const std::string why =
      std::to_string(job.tickets.at(request).losses) + " workers were lost while they had it to fetch";
  failures_.push_back({job.terms.job, {{.response = {request, web::Outcome::failed, why}}}});
  job.unconsumed.emplace_back(std::nullopt, failures_.back().bytes());
  job.tickets.erase(request);
}

void Dispatch::hand_out(Hosts::iterator entry, Orders& orders) {
  auto& [name, host] = *entry;
  const MemberId owner = owner_of(name);
  if (host.under_way > 0 && host.holder != owner) return;
  host.holder = owner;
  for (const auto& [id, number] : std::exchange(host.held, {})) {
    const auto job = jobs_.find(id);
    if (job == jobs_.end()) continue;
    Ticket& ticket = job->second.tickets.at(number);
    if (ticket.certain_losses + (owner == 0 ? 1 : 0) >= most_losses || ticket.losses >= 2 * most_losses) {
      give_up(job->second, number);
      continue;
    }
    ticket.member = owner;
    ticket.batches_before = members_.at(owner).batches;
    ++host.under_way;
    ++members_.at(owner).under_way;
    protocol::FetchBatch& order = orders[{owner, id}];
    order.requests.push_back(ticket.request);
    order.wants_receipt = order.wants_receipt || ticket.losses > 0;
  }
  if (host.under_way == 0) hosts_.erase(entry);
}

}  // namespace wend::actors
