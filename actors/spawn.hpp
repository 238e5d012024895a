#pragma once

#include <caf/actor_system.hpp>
#include <caf/typed_event_based_actor.hpp>
#include <memory>
#include <tuple>
#include <utility>

namespace wend::actors {

/// An actor whose handlers are the `behavior()` of a State. The State is made when the actor first runs, and is
/// destroyed when it ends, whoever still holds its handle.
template <class Handle, class State, class... Arguments>
class StateHolder final : public Handle::base {
 public:
  StateHolder(caf::actor_config& config, Arguments... arguments)
      : Handle::base(config), arguments_(std::move(arguments)...) {}

 private:
  typename Handle::behavior_type make_behavior() override {
    std::apply([this](Arguments&... each) { state_ = std::make_unique<State>(this, std::move(each)...); }, arguments_);
    return state_->behavior();
  }
  void on_exit() override { state_.reset(); }

  std::tuple<Arguments...> arguments_;
  std::unique_ptr<State> state_;
};

/// Starts an actor with the interface Handle and the state `State(self, arguments...)`.
template <class Handle, class State, class... Arguments>
Handle spawn_with(caf::actor_system& system, Arguments... arguments) {
  return system.spawn<StateHolder<Handle, State, Arguments...>>(std::move(arguments)...);
}

}  // namespace wend::actors
