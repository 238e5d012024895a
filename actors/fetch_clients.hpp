#pragma once

#include <caf/scheduled_actor.hpp>
#include <map>
#include <vector>
#include "protocol/actors.hpp"

namespace wend::actors {

/// The client of each job of a dereferencer or a router, which monitors them for as long as they have a job.
class FetchClients {
 public:
  explicit FetchClients(caf::scheduled_actor& owner) : owner_(owner) {}

  void add(protocol::JobId job, const protocol::FetchClient& client) {
    if (!clients_.try_emplace(job, client).second) return;
    if (jobs_of(client.address()).size() == 1) owner_.monitor(client);
  }

  void remove(protocol::JobId job) {
    const auto removed = clients_.extract(job);
    if (removed && jobs_of(removed.mapped().address()).empty()) owner_.demonitor(removed.mapped().address());
  }

  [[nodiscard]] const protocol::FetchClient& operator[](protocol::JobId job) const { return clients_.at(job); }

  [[nodiscard]] std::vector<protocol::JobId> jobs_of(const caf::actor_addr& address) const {
    std::vector<protocol::JobId> jobs;
    for (const auto& [job, client] : clients_) {
      if (client.address() == address) jobs.push_back(job);
    }
    return jobs;
  }

 private:
  caf::scheduled_actor& owner_;
  std::map<protocol::JobId, protocol::FetchClient> clients_;
};

}  // namespace wend::actors
