#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace wend {

/// A function on a stack of its own, which can pause at any depth and go on later, on any thread. It lets long work be
/// plain nested loops, while no query holds a thread for long.
class Fiber {
 public:
  /// Only the pages of the stack that are touched take memory.
  Fiber(std::function<void()> body, std::size_t stack_size);
  /// Unwinds the body, if it is paused.
  ~Fiber();

  /// Runs the body until it pauses or returns. Throws what the body throws.
  void resume();
  /// For the body to call, also from within another fiber that it has resumed.
  void pause();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wend
