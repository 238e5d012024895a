#pragma once

#include <caf/scheduled_actor.hpp>
#include <map>
#include <vector>
#include "protocol/actors.hpp"

namespace wend::actors {

/// The customer of each job of a dereferencer or a router, which monitors them for as long as they have a job.
class Customers {
 public:
  explicit Customers(caf::scheduled_actor& owner) : owner_(owner) {}

  void add(protocol::JobId job, const protocol::Customer& customer) {
    if (!customers_.try_emplace(job, customer).second) return;
    if (jobs_of(customer.address()).size() == 1) owner_.monitor(customer);
  }

  void remove(protocol::JobId job) {
    const auto removed = customers_.extract(job);
    if (removed && jobs_of(removed.mapped().address()).empty()) owner_.demonitor(removed.mapped().address());
  }

  [[nodiscard]] const protocol::Customer& operator[](protocol::JobId job) const { return customers_.at(job); }

  [[nodiscard]] std::vector<protocol::JobId> jobs_of(const caf::actor_addr& address) const {
    std::vector<protocol::JobId> jobs;
    for (const auto& [job, customer] : customers_) {
      if (customer.address() == address) jobs.push_back(job);
    }
    return jobs;
  }

 private:
  caf::scheduled_actor& owner_;
  std::map<protocol::JobId, protocol::Customer> customers_;
};

}  // namespace wend::actors
