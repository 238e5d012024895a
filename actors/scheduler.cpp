#include "actors/scheduler.hpp"

#include <pthread.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <caf/actor_system_config.hpp>
#include <caf/detail/thread_safe_actor_clock.hpp>
#include <caf/execution_unit.hpp>
#include <caf/resumable.hpp>
#include <caf/scheduler/abstract_coordinator.hpp>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "actors/fair_queue.hpp"
#include "base/machine.hpp"
#include "base/memory.hpp"

namespace wend::actors {
namespace {

/// Threads beside one for each core, for the actors that are woken.
constexpr std::size_t spare_threads = 2;
constexpr std::size_t most_added_threads = 256;
/// A thread's stack and heap reserve a quarter of this.
constexpr std::size_t address_space_a_thread = std::size_t{160} << 20U;
constexpr std::size_t messages_a_turn = 4;
/// A queue from which nothing was taken for so long gets a further thread.
constexpr std::chrono::milliseconds stall_time{5};

constinit thread_local std::optional<CpuShare> charged_share;

/// Since Linux 6.12, a thread that wakes takes the core at once from one that has asked for longer time slices. The
/// thread's share of the cores stays the same. Older kernels ignore the wish, and a refusal does no harm.
void let_others_preempt(bool is_heavy) {
  constexpr std::chrono::nanoseconds long_slice = std::chrono::milliseconds(20);
  // The first version of the kernel's `sched_attr`, which glibc has declared only since 2.41.
  struct {
    std::uint32_t size, policy;
    std::uint64_t flags;
    std::int32_t nice;
    std::uint32_t priority;
    std::uint64_t runtime, deadline, period;
  } attributes{};
  if (syscall(SYS_sched_getattr, 0, &attributes, sizeof attributes, 0) != 0 || attributes.policy != SCHED_OTHER) return;
  attributes.runtime = is_heavy ? long_slice.count() : 0;
  syscall(SYS_sched_setattr, 0, &attributes, 0);
}

class FairScheduler final : public caf::scheduler::abstract_coordinator {
 public:
  using abstract_coordinator::abstract_coordinator;

  void enqueue(caf::resumable* job) override {
    std::unique_lock lock(mutex_);
    woken_.push_back(job);
    call_for_thread(lock);
  }

  caf::actor_clock& clock() noexcept override { return clock_; }

 private:
  struct Thread final : caf::execution_unit {
    explicit Thread(FairScheduler& its_scheduler) : execution_unit(&its_scheduler.system()), scheduler(its_scheduler) {}
    void exec_later(caf::resumable* job) override { scheduler.enqueue(job); }

    FairScheduler& scheduler;
    std::condition_variable alarm;
    bool is_idle = false, is_heavy = false;
    std::thread thread;
  };

  void start() override {
    timer_ = std::thread([this] { clock_.run_dispatch_loop(); });
    watchman_ = std::thread([this] { watch_for_stalls(); });
    for (std::size_t i = 0; i < std::min<std::size_t>(cores_, 2) + spare_threads; ++i) {
      const std::scoped_lock lock(mutex_);
      add_thread();
    }
    abstract_coordinator::start();
  }

  void stop() override {
    stop_actors();
    {
      const std::scoped_lock lock(mutex_);
      is_stopping_ = true;
      wake_all();
    }
    stall_alarm_.notify_one();
    watchman_.join();
    for (Thread& each : threads_) each.thread.join();
    while (!heavy_.empty()) woken_.push_back(heavy_.pop());
    // Cleaning one actor up may wake another.
    for (; !woken_.empty(); woken_.pop_front()) cleanup_and_release(woken_.front());
    clock_.cancel_dispatch_loop();
    timer_.join();
  }

  void work(Thread& self) {
    pthread_setname_np(pthread_self(), "wend-actors");
    std::unique_lock lock(mutex_);
    while (!is_stopping_) {
      if (const bool is_heavy = woken_.empty() && has_heavy_turn(); is_heavy != self.is_heavy) {
        self.is_heavy = is_heavy;
        let_others_preempt(is_heavy);
      }
      if (!woken_.empty()) {
        caf::resumable* const job = woken_.front();
        woken_.pop_front();
        ++woken_taken_;
        run_turn(self, job, lock);
      } else if (has_heavy_turn()) {
        ++heavy_taken_;
        ++heavy_running_;
        has_extra_turn_ = false;
        run_turn(self, heavy_.pop(), lock);
        --heavy_running_;
      } else {
        self.is_idle = true;
        idle_.push_back(&self);
        self.alarm.wait(lock, [&self] { return !self.is_idle; });
        if (!woken_.empty()) continue;
        lock.unlock();
        memory::trim_if_asked();
        lock.lock();
      }
    }
  }

  void run_turn(Thread& self, caf::resumable* job, std::unique_lock<std::mutex>& lock) {
    if (heavy_.empty()) {
      lock.unlock();
    } else {
      call_for_thread(lock);
    }
    const auto began = std::chrono::steady_clock::now();
    const caf::resumable::resume_result result = job->resume(&self, messages_a_turn);
    const std::optional<CpuShare> share = std::exchange(charged_share, std::nullopt);
    if (result != caf::resumable::resume_later) intrusive_ptr_release(job);
    const bool has_trimmed = memory::trim_if_asked();
    lock.lock();
    if (has_trimmed) wake_all();
    if (result != caf::resumable::resume_later) return;
    if (!share) return woken_.push_back(job);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - began;
    heavy_.push(job, share->client, time.count() / std::max(share->weight, 1U));
  }

  [[nodiscard]] bool has_heavy_turn() const { return !heavy_.empty() && (heavy_running_ < cores_ || has_extra_turn_); }

  /// Wakes the thread that was at work last, whose caches are warm, or else the watchman. It releases the lock.
  void call_for_thread(std::unique_lock<std::mutex>& lock) {
    std::condition_variable* alarm = nullptr;
    if (!idle_.empty() && (!woken_.empty() || has_heavy_turn())) {
      idle_.back()->is_idle = false;
      alarm = &idle_.back()->alarm;
      idle_.pop_back();
    } else if (!std::exchange(is_watching_, true)) {
      alarm = &stall_alarm_;
    }
    lock.unlock();
    if (alarm != nullptr) alarm->notify_one();
  }

  void wake_all() {
    for (Thread* each : idle_) {
      each->is_idle = false;
      each->alarm.notify_one();
    }
    idle_.clear();
  }

  void watch_for_stalls() {
    std::unique_lock lock(mutex_);
    while (!is_stopping_) {
      stall_alarm_.wait(lock, [this] { return is_watching_ || is_stopping_; });
      const auto [woken, heavy] = std::pair(woken_taken_, heavy_taken_);
      if (stall_alarm_.wait_for(lock, stall_time, [this] { return is_stopping_; })) return;
      is_watching_ = !woken_.empty() || !heavy_.empty();
      has_extra_turn_ = !heavy_.empty() && heavy == heavy_taken_;
      const bool has_stalled = has_extra_turn_ || (!woken_.empty() && woken == woken_taken_);
      const bool has_free_cores = is_watching_ && threads_.size() < cores_ + spare_threads;
      if (idle_.empty() && (has_stalled || has_free_cores)) add_thread();
      if (!has_extra_turn_) continue;
      call_for_thread(lock);
      lock.lock();
    }
  }

  /// If the system has no further thread to give, the present ones do the work.
  void add_thread() {
    if (threads_.size() >= most_threads_) return;
    Thread& added = threads_.emplace_back(*this);
    try {
      added.thread = std::thread([this, &added] { work(added); });
    } catch (const std::system_error&) {
      threads_.pop_back();
      if (threads_.empty()) throw;
    }
  }

  const std::size_t cores_ = machine_cores();
  const std::size_t most_threads_ =
      std::clamp<std::size_t>(address_space_limit().value_or(SIZE_MAX) / address_space_a_thread, 2 + spare_threads,
                              cores_ + most_added_threads);
  caf::detail::thread_safe_actor_clock clock_;
  std::thread timer_, watchman_;

  std::mutex mutex_;  ///< For all below.
  std::condition_variable stall_alarm_;
  std::list<Thread> threads_;
  std::vector<Thread*> idle_;
  std::deque<caf::resumable*> woken_;
  FairQueue<caf::resumable*> heavy_;
  std::uint64_t woken_taken_ = 0, heavy_taken_ = 0;
  std::size_t heavy_running_ = 0;
  bool has_extra_turn_ = false, is_watching_ = false, is_stopping_ = false;
};

}  // namespace

void use_fair_scheduler(caf::actor_system_config& config) {
  config.module_factories.emplace_back([](caf::actor_system& system) { return new FairScheduler(system); });
}

void charge_turn(CpuShare share) { charged_share = share; }

}  // namespace wend::actors
