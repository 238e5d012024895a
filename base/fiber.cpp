#include "base/fiber.hpp"

#include <sys/mman.h>

#include <boost/context/detail/fcontext.hpp>
#include <cstddef>
#include <exception>
#include <memory>
#include <new>
#include <utility>

#include "base/memory.hpp"

// The sanitizers must be told of each change of stack. These symbols are null in a build without them.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** frames, const void* bottom, std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* frames, const void** old_bottom, std::size_t* old_size);
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void* start, std::size_t size);
[[gnu::weak]] void* __tsan_get_current_fiber();
[[gnu::weak]] void* __tsan_create_fiber(unsigned flags);
[[gnu::weak]] void __tsan_destroy_fiber(void* fiber);
[[gnu::weak]] void __tsan_switch_to_fiber(void* fiber, unsigned flags);
}

namespace wend {
namespace {

constexpr std::size_t guard_size = std::size_t{64} << 10U;

struct Abandoned {};

/// The memory of a stack, above a guard that may not be touched.
class Stack {
 public:
  explicit Stack(std::size_t size) : size_(size) {
    bottom_ =
        mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK | MAP_GROWSDOWN, -1, 0);
    if (bottom_ == MAP_FAILED) {
      // Under `ulimit -v` the allocator may hold all the address space that is not in use.
      const memory::Scope scope(memory::Scope::essential);
      std::size_t room = size + guard_size;
      bottom_ = block_ = operator new(room);
      std::align(guard_size, size, bottom_, room);
    }
    mprotect(bottom_, guard_size, PROT_NONE);
  }
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;

  ~Stack() {
    // The outermost frames never return, and AddressSanitizer would keep their marks for whoever has this memory next.
    constexpr std::size_t outermost_frames = 4096;
    if (__asan_unpoison_memory_region != nullptr) {
      __asan_unpoison_memory_region(static_cast<char*>(bottom_) + size_ - outermost_frames, outermost_frames);
    }
    block_ == nullptr ? munmap(bottom_, size_) : mprotect(bottom_, guard_size, PROT_READ | PROT_WRITE);
    operator delete(block_);
  }

  [[nodiscard]] void* bottom() const { return bottom_; }

 private:
  std::size_t size_;
  void* bottom_ = nullptr;
  void* block_ = nullptr;
};

// Boost's own fiber class cannot tell the sanitizers of its jumps, and glibc's `swapcontext` costs a system call.
namespace context = boost::context::detail;

/// One of the two stacks between which a fiber jumps.
struct Side {
  context::fcontext_t registers = nullptr;  ///< While the other side runs.
  const void* bottom = nullptr;
  std::size_t size = 0;
  void* tsan = nullptr;
};

void arrive(void* frames, Side& from, context::transfer_t transfer) {
  from.registers = transfer.fctx;
  if (__sanitizer_finish_switch_fiber != nullptr) __sanitizer_finish_switch_fiber(frames, &from.bottom, &from.size);
}

/// `argument` is for the function with which a stack starts.
void jump(Side& from, Side& to, void* argument = nullptr, bool for_good = false) {
  void* frames = nullptr;
  if (__sanitizer_start_switch_fiber != nullptr) {
    __sanitizer_start_switch_fiber(for_good ? nullptr : &frames, to.bottom, to.size);
  }
  if (__tsan_switch_to_fiber != nullptr) {
    from.tsan = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(to.tsan, 0);
  }
  const context::transfer_t back = context::jump_fcontext(to.registers, argument);
  arrive(frames, to, back);
}

}  // namespace

struct Fiber::State {
  State(std::function<void()> its_body, std::size_t stack_size) : body(std::move(its_body)), stack(stack_size) {}

  std::function<void()> body;
  Stack stack;
  Side inside, outside;
  bool paused = false, ended = false, abandoned = false;
  std::exception_ptr thrown;

  static void run(context::transfer_t start) {
    State& state = *static_cast<State*>(start.data);
    arrive(nullptr, state.outside, start);
    try {
      state.body();
    } catch (...) {
      state.thrown = std::current_exception();
    }
    state.ended = true;
    jump(state.inside, state.outside, nullptr, true);
  }
};

Fiber::Fiber(std::function<void()> body, std::size_t stack_size)
    : state_(std::make_unique<State>(std::move(body), stack_size)) {
  void* const stack = state_->stack.bottom();
  Side& inside = state_->inside;
  inside.bottom = stack;
  inside.size = stack_size;
  if (__tsan_create_fiber != nullptr) inside.tsan = __tsan_create_fiber(0);
  inside.registers = context::make_fcontext(static_cast<char*>(stack) + stack_size, stack_size, State::run);
}

Fiber::~Fiber() {
  state_->abandoned = true;
  if (state_->paused) jump(state_->outside, state_->inside);
  if (__tsan_destroy_fiber != nullptr) __tsan_destroy_fiber(state_->inside.tsan);
}

void Fiber::resume() {
  if (state_->ended) return;
  jump(state_->outside, state_->inside, state_.get());
  if (state_->thrown) std::rethrow_exception(std::exchange(state_->thrown, nullptr));
}

void Fiber::pause() {
  state_->paused = true;
  jump(state_->inside, state_->outside);
  state_->paused = false;
  if (state_->abandoned) throw Abandoned();
}

}  // namespace wend
