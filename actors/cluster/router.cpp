#include "actors/cluster/router.hpp"

#include <algorithm>
#include <map>
#include "actors/cluster/dispatch.hpp"
#include "actors/fetch_clients.hpp"
#include "actors/query_meter.hpp"
#include "actors/spawn.hpp"

namespace wend::actors {

namespace {

class Routing {
 public:
  Routing(protocol::Router::pointer self, protocol::Dereferencer home, monitoring::Metrics* metrics)
      : self_(self), metrics_(metrics) {
    members_[0] = {std::string(protocol::home_name), std::move(home)};
    self_->set_down_handler([this](const caf::down_msg& down) {
      for (const protocol::JobId job : clients_.jobs_of(down.source)) release(job);
    });
  }

  protocol::Router::behavior_type behavior() {
    return {
        [this](protocol::FetchBatch& order, const protocol::FetchClient& client) {
          if (order.wants_receipt) self_->send(client, protocol::DocumentBatch{order.job});
          clients_.add(order.job, client);
          dispatch_.order(std::move(order));
          proceed();
        },
        [this](protocol::Consumed consumed) {
          for (const auto& [member, bytes] : dispatch_.consumed(consumed)) {
            self_->send(members_.at(member).dereferencer, protocol::Consumed{consumed.job, bytes});
          }
        },
        [this](protocol::Release release_of) { release(release_of.job); },
        [this](protocol::DocumentBatch& batch) { pass_on(std::move(batch)); },
        [this](const protocol::Membership& membership, const protocol::Dereferencer& dereferencer) {
          change(membership, dereferencer);
          proceed();
        },
    };
  }

 private:
  struct Member {
    std::string name;
    protocol::Dereferencer dereferencer;
    protocol::Gateway waiting_for_it;  ///< Set while the member is leaving.
  };

  void release(protocol::JobId job) {
    clients_.remove(job);
    for (const protocol::MemberId id : dispatch_.release(job)) {
      self_->send(members_.at(id).dereferencer, protocol::Release{job});
    }
    proceed();
  }

  void pass_on(protocol::DocumentBatch batch) {
    const auto sender = caf::actor_cast<caf::actor_addr>(self_->current_sender());
    const auto member =
        std::ranges::find(members_, sender, [](const auto& entry) { return entry.second.dereferencer.address(); });
    if (member == members_.end()) return;
    dispatch_.accept(member->first, batch);
    if (batch.documents.empty() && batch.shortage == memory::Shortage::none) return;
    if (metrics_ != nullptr) {
      metrics_->node_fetched(member->second.name, batch.documents.size());
      for (const protocol::Document& document : batch.documents) {
        record_fetch(*metrics_, document.response, document.bytes);
      }
    }
    const protocol::FetchClient& client = clients_[batch.job];
    self_->send(client, std::move(batch));
    proceed();
  }

  void change(const protocol::Membership& membership, const protocol::Dereferencer& dereferencer) {
    if (membership.standing == protocol::Standing::joined) {
      members_[membership.member] = {membership.name, dereferencer};
      dispatch_.join(membership.member, membership.name);
      if (!membership.fetches) dispatch_.retire(membership.member);
    } else if (membership.standing == protocol::Standing::leaving) {
      members_.at(membership.member).waiting_for_it = caf::actor_cast<protocol::Gateway>(self_->current_sender());
      dispatch_.retire(membership.member);
    } else {
      members_.erase(membership.member);
      const std::size_t orphans = dispatch_.lose(membership.member);
      if (metrics_ != nullptr) metrics_->lookups_reassigned(orphans);
    }
  }

  void proceed() {
    for (Dispatch::Assignment& assignment : dispatch_.take_assignments()) {
      self_->send(members_.at(assignment.member).dereferencer, std::move(assignment.order),
                  caf::actor_cast<protocol::FetchClient>(self_));
    }
    for (protocol::DocumentBatch& failure : dispatch_.take_failures()) {
      const protocol::FetchClient& client = clients_[failure.job];
      self_->send(client, std::move(failure));
    }
    for (auto& [id, member] : members_) {
      if (metrics_ != nullptr) metrics_->set_node_lookups(member.name, dispatch_.under_way(id));
      if (!member.waiting_for_it || dispatch_.under_way(id) > 0) continue;
      self_->send(member.waiting_for_it, protocol::Membership{protocol::Standing::drained, id});
      member.waiting_for_it = nullptr;
    }
  }

  protocol::Router::pointer self_;
  monitoring::Metrics* metrics_;
  std::map<protocol::MemberId, Member> members_;
  FetchClients clients_{*self_};
  Dispatch dispatch_;
};

}  // namespace

protocol::Router spawn_router(caf::actor_system& system, protocol::Dereferencer home, monitoring::Metrics* metrics) {
  return spawn_with<protocol::Router, Routing>(system, std::move(home), metrics);
}

}  // namespace wend::actors
