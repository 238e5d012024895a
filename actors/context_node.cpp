#include "actors/context_node.hpp"

#include "actors/spawn.hpp"
#include "heuristics/learner.hpp"

namespace wend::actors {

namespace {

struct Learning {
  Learning(protocol::ContextNode::pointer self, const protocol::StartContextNode& start,
           const caf::strong_actor_ptr& owner, memory::Account::Id its_account)
      : learner(start.node, start.settings, start.seed), account(its_account) {
    self->monitor(owner);
    self->set_down_handler([self](const caf::down_msg&) { self->quit(); });
  }

  protocol::ContextNode::behavior_type behavior() {
    return {[this](const heuristics::NodeUpdate& update) {
      const memory::Scope scope(account);
      return learner.answer(update);
    }};
  }

  heuristics::Learner learner;
  memory::Account::Id account;
};

}  // namespace

protocol::ContextNode spawn_context_node(caf::actor_system& system, const protocol::StartContextNode& start,
                                         caf::strong_actor_ptr owner, memory::Account::Id account) {
  return spawn_with<protocol::ContextNode, Learning>(system, start, std::move(owner), account);
}

}  // namespace wend::actors
