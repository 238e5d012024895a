#include "actors/gateway.hpp"

#include <algorithm>
#include <caf/actor_registry.hpp>
#include <map>
#include <optional>
#include <tuple>
#include "actors/spawn.hpp"
#include "base/memory.hpp"
#include "base/text.hpp"
#include "monitoring/metrics.hpp"

namespace wend::actors {

namespace {

using protocol::MemberId;
using protocol::Standing;

constexpr std::uint64_t memory_to_admit = std::uint64_t{1} << 20U;

class GatewayState {
 public:
  GatewayState(protocol::Gateway::pointer self, Home home, std::uint32_t max_queries, Observers observers)
      : self_(self), home_(std::move(home)), max_queries_(max_queries), observers_(std::move(observers)) {
    members_[0] = {std::string(protocol::home_name), home_.worker};
    self_->set_down_handler([this](const caf::down_msg& down) { down_of(down.source); });
    if (observers_.metrics == nullptr) return;
    observers_.metrics->add_node(protocol::home_name);
    refresh_metrics();
  }

  protocol::Gateway::behavior_type behavior() {
    return {
        [this](protocol::Admit wish) { return admit(wish); },
        [this](protocol::Vacate) { vacate(caf::actor_cast<caf::actor_addr>(self_->current_sender())); },
        [this](protocol::PlaceContextNodes wish) { return place_context_nodes(wish); },
        [this](const protocol::Join& join, const protocol::Worker& worker, const protocol::Dereferencer& dereferencer) {
          add(join, worker, dereferencer);
        },
        [this](const protocol::Membership& membership) {
          membership.standing == Standing::leaving ? leave() : drained(membership);
        },
        [this](protocol::CatalogUpdate& update) { distribute(std::move(update)); },
        [this](protocol::SetCapacity capacity) { max_queries_ = capacity.max_queries; },
        [this](protocol::RefreshMetrics) { refresh_metrics(); },
    };
  }

 private:
  struct Member {
    std::string name;
    protocol::Worker worker;
    bool runs_coordinators = true, runs_context_nodes = false;
    Standing standing = Standing::joined;
    std::size_t queries = 0;  ///< Those whose coordinator or context nodes it runs.

    [[nodiscard]] bool takes_context_nodes() const { return runs_context_nodes && standing == Standing::joined; }
  };

  caf::result<protocol::Placement, protocol::Worker, protocol::Dereferencer> admit(protocol::Admit wish) {
    const auto supervisor = caf::actor_cast<caf::actor_addr>(self_->current_sender());
    // A supervisor that asks again has lost its worker, and may have heard of that first.
    const std::optional<MemberId> lost =
        places_.contains(supervisor) ? std::optional(places_[supervisor]) : std::nullopt;
    if (!vacate(supervisor)) {
      if (places_.size() >= max_queries_) return {protocol::Placement{}, home_.worker, home_.dereferencer};
      // With no query to wait for, a later try would fare no better.
      if (!places_.empty() && !memory::has_room_for(memory_to_admit)) {
        return {protocol::Placement{.lacks_memory = true}, home_.worker, home_.dereferencer};
      }
      self_->monitor(self_->current_sender());
    }
    const auto burden = [lost](const auto& entry) {
      const bool is_fit = entry.second.runs_coordinators && entry.second.standing == Standing::joined;
      return std::tuple(!is_fit, entry.first == lost, entry.second.queries);
    };
    auto& [id, member] = wish.pinned ? *members_.begin() : *std::ranges::min_element(members_, {}, burden);
    places_[supervisor] = id;
    ++member.queries;
    publish();
    const protocol::Dereferencer dereferencer =
        home_.router ? protocol::Dereferencer(home_.router) : home_.dereferencer;
    const bool has_context_workers =
        std::ranges::any_of(members_, [](const auto& entry) { return entry.second.takes_context_nodes(); });
    return {protocol::Placement{++queries_, id, has_context_workers}, member.worker, dereferencer};
  }

  /// On the worker with that role that runs the fewest queries, and else in the daemon.
  protocol::Worker place_context_nodes(protocol::PlaceContextNodes wish) {
    const auto supervisor = caf::actor_cast<caf::actor_addr>(self_->current_sender());
    free_place(context_places_, supervisor);
    auto& [id, member] = *std::ranges::min_element(members_, {}, [](const auto& entry) {
      return std::pair(!entry.second.takes_context_nodes(), entry.second.queries);
    });
    if (wish.in_daemon || !member.takes_context_nodes()) return home_.worker;
    context_places_[supervisor] = id;
    ++member.queries;
    publish();
    return member.worker;
  }

  /// Whether the supervisor had a place.
  bool vacate(const caf::actor_addr& supervisor) {
    free_place(context_places_, supervisor);
    return free_place(places_, supervisor);
  }

  bool free_place(std::map<caf::actor_addr, MemberId>& places, const caf::actor_addr& supervisor) {
    const auto place = places.extract(supervisor);
    if (!place) return false;
    if (const auto member = members_.find(place.mapped()); member != members_.end()) {
      --member->second.queries;
      dismiss_if_idle(member->first);
    }
    publish();
    return true;
  }

  void add(const protocol::Join& join, const protocol::Worker& worker, const protocol::Dereferencer& dereferencer) {
    constexpr std::size_t longest_name = 64;
    const MemberId id = ++last_member_;
    std::string name = printable(join.name.substr(0, longest_name));
    if (std::ranges::any_of(members_, [&](const auto& entry) { return entry.second.name == name; })) {
      name += "-" + std::to_string(id);
    }
    const auto has = [&](protocol::Role role) {
      return join.roles.empty() ? role != protocol::Role::context_nodes : std::ranges::count(join.roles, role) > 0;
    };
    members_[id] = {name, worker, has(protocol::Role::coordinator), has(protocol::Role::context_nodes)};
    self_->monitor(worker);
    if (catalog_) self_->send(worker, *catalog_);
    if (observers_.metrics != nullptr) observers_.metrics->add_node(name);
    self_->send(home_.router, protocol::Membership{Standing::joined, id, name, has(protocol::Role::dereferencer)},
                dereferencer);
    observers_.tell("the worker " + name + " has joined");
    publish();
  }

  /// A worker has the update before any query that is placed on it afterwards.
  void distribute(protocol::CatalogUpdate update) {
    for (const auto& [id, member] : members_) self_->send(member.worker, update);
    if (home_.router) catalog_ = std::move(update);
  }

  void leave() {
    const auto member = member_at(caf::actor_cast<caf::actor_addr>(self_->current_sender()));
    if (member == members_.end() || member->second.standing != Standing::joined) return;
    member->second.standing = Standing::leaving;
    self_->send(home_.router, protocol::Membership{Standing::leaving, member->first}, protocol::Dereferencer());
  }

  /// The router has no look-up left on the member.
  void drained(const protocol::Membership& membership) {
    if (!members_.contains(membership.member)) return;
    members_[membership.member].standing = Standing::drained;
    dismiss_if_idle(membership.member);
  }

  void dismiss_if_idle(MemberId id) {
    const Member& member = members_[id];
    if (member.standing != Standing::drained || member.queries > 0) return;
    self_->send(member.worker, protocol::Membership{Standing::drained});
    self_->demonitor(member.worker.address());
    remove(id, "has left");
  }

  void down_of(const caf::actor_addr& actor) {
    if (vacate(actor)) return;
    const auto member = member_at(actor);
    if (member == members_.end()) return;
    if (observers_.metrics != nullptr) observers_.metrics->worker_lost();
    remove(member->first, "is lost");
  }

  void remove(MemberId id, std::string_view how) {
    const std::string name = members_[id].name;
    members_.erase(id);
    self_->send(home_.router, protocol::Membership{Standing::lost, id}, protocol::Dereferencer());
    if (observers_.metrics != nullptr) observers_.metrics->remove_node(name);
    observers_.tell("the worker " + name + " " + std::string(how));
    publish();
  }

  std::map<MemberId, Member>::iterator member_at(const caf::actor_addr& worker) {
    return std::ranges::find(members_, worker, [](const auto& entry) { return entry.second.worker.address(); });
  }

  void publish() const {
    if (observers_.metrics == nullptr) return;
    observers_.metrics->set_running_queries(places_.size());
    observers_.metrics->set_workers(members_.size() - 1);
    for (const auto& [id, member] : members_) observers_.metrics->set_node_queries(member.name, member.queries);
  }

  void refresh_metrics() {
    observers_.metrics->set_running_actors(self_->system().registry().running());
    self_->delayed_send(self_, std::chrono::seconds(1), protocol::RefreshMetrics{});
  }

  protocol::Gateway::pointer self_;
  Home home_;
  std::uint32_t max_queries_;
  Observers observers_;
  std::map<MemberId, Member> members_;
  std::map<caf::actor_addr, MemberId> places_;          ///< By supervisor.
  std::optional<protocol::CatalogUpdate> catalog_;      ///< For the workers that have yet to join.
  std::map<caf::actor_addr, MemberId> context_places_;  ///< The same, for context nodes that run apart.
  protocol::QueryId queries_ = 0;
  MemberId last_member_ = 0;
};

}  // namespace

protocol::Gateway spawn_gateway(caf::actor_system& system, Home home, std::uint32_t max_queries, Observers observers) {
  return spawn_with<protocol::Gateway, GatewayState>(system, std::move(home), max_queries, std::move(observers));
}

}  // namespace wend::actors
