#include "actors/cluster/dispatch.hpp"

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
  const auto [entry, is_new] = jobs_.try_emplace(id);
  Job& job = entry->second;
  if (is_new)
    job.terms = std::move(order);
  else
    job.terms.contexts.merge(order.contexts);
  for (web::Request& request : requests) {
    const std::string host(web::host_of(job.terms.policy.scope.locate(request.url).value_or(request.url)));
    const std::uint32_t number = request.id;
    if (!job.tickets.try_emplace(number, Ticket{std::move(request), host}).second) continue;
    hosts_[host].held.emplace_back(id, number);
    unsettled_.insert(host);
  }
}

void Dispatch::accept(MemberId member, protocol::DocumentBatch& batch) {
  const auto job = jobs_.find(batch.job);
  if (job == jobs_.end()) return batch.documents.clear();
  auto& tickets = job->second.tickets;
  std::erase_if(batch.documents, [&](const protocol::Document& document) {
    const auto ticket = tickets.find(document.response.id);
    if (ticket == tickets.end() || ticket->second.member != member) return true;
    withdraw(ticket->second);
    tickets.erase(ticket);
    return false;
  });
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
  std::map<std::pair<MemberId, protocol::JobId>, std::vector<web::Request>> batches;
  for (const std::string& name : std::exchange(unsettled_, {})) hand_out(hosts_.find(name), batches);
  std::vector<Assignment> assignments;
  for (auto& [to, requests] : batches) {
    Job& job = jobs_.at(to.second);
    protocol::FetchBatch order{to.second, job.terms.policy, job.terms.filter, {}, std::move(requests)};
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

void Dispatch::hand_out(Hosts::iterator entry,
                        std::map<std::pair<MemberId, protocol::JobId>, std::vector<web::Request>>& out) {
  auto& [name, host] = *entry;
  const MemberId owner = owner_of(name);
  if (host.under_way > 0 && host.holder != owner) return;
  host.holder = owner;
  for (const auto& [id, number] : std::exchange(host.held, {})) {
    const auto job = jobs_.find(id);
    if (job == jobs_.end()) continue;
    Ticket& ticket = job->second.tickets.at(number);
    ticket.member = owner;
    ++host.under_way;
    ++members_.at(owner).under_way;
    out[{owner, id}].push_back(ticket.request);
  }
  if (host.under_way == 0) hosts_.erase(entry);
}

}  // namespace wend::actors
