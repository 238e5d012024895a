#include "actors/context_node.hpp"

#include "actors/spawn.hpp"
#include "heuristics/learner.hpp"

namespace wend::actors {

namespace {

struct Learning {
  Learning(protocol::ContextNode::pointer self, const protocol::StartContextNode& start,
           const caf::strong_actor_ptr& owner)
      : learner(start.node, start.settings, start.seed) {
    self->monitor(owner);
    self->set_down_handler([self](const caf::down_msg&) { self->quit(); });
  }

  protocol::ContextNode::behavior_type behavior() {
    return {[this](const heuristics::NodeUpdate& update) { return learner.answer(update); }};
  }

  heuristics::Learner learner;
};

}  // namespace

protocol::ContextNode spawn_context_node(caf::actor_system& system, const protocol::StartContextNode& start,
                                         caf::strong_actor_ptr owner) {
  return spawn_with<protocol::ContextNode, Learning>(system, start, std::move(owner));
}

}  // namespace wend::actors
