#include "actors/context_node.hpp"

#include "actors/spawn.hpp"
#include "heuristics/learner.hpp"

namespace wend::actors {

namespace {

struct Learning {
  Learning(protocol::ContextNode::pointer /*self*/, std::uint32_t node, const heuristics::Settings& settings,
           std::uint64_t seed)
      : learner(node, settings, seed) {}

  protocol::ContextNode::behavior_type behavior() {
    return {[this](const heuristics::NodeUpdate& update) { return learner.answer(update); }};
  }

  heuristics::Learner learner;
};

}  // namespace

protocol::ContextNode spawn_context_node(caf::actor_system& system, std::uint32_t node,
                                         const heuristics::Settings& settings, std::uint64_t seed) {
  return spawn_with<protocol::ContextNode, Learning>(system, node, settings, seed);
}

}  // namespace wend::actors
