#pragma once

#include <functional>
#include <memory>

namespace wend::evaluation {

/// A function on a stack of its own, which can pause at any depth and go on later, on any thread. It lets operators be
/// plain nested loops, while no query holds a thread for long.
class Fiber {
 public:
  explicit Fiber(std::function<void()> body);
  /// Unwinds the body, if it is paused.
  ~Fiber();

  /// Runs the body until it pauses or returns. Throws what the body throws.
  void resume();
  /// For the body to call.
  void pause();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wend::evaluation
