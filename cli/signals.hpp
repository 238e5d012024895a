#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <thread>

namespace wend::cli {

/// Hears SIGINT and SIGTERM. Make it before any other thread, since threads inherit which signals they leave alone.
/// A second signal ends the process at once.
class StopSignal {
 public:
  StopSignal();
  ~StopSignal();
  StopSignal(const StopSignal&) = delete;
  StopSignal& operator=(const StopSignal&) = delete;

  /// Calls `handler` on another thread when the signal comes, or at once if it has come. It replaces the one before,
  /// which is not running once this returns.
  void on_stop(std::function<void()> handler);
  [[nodiscard]] bool received() const { return received_; }
  void wait() const { received_.wait(false); }

 private:
  void listen();

  std::mutex mutex_;
  std::function<void()> handler_;
  std::atomic<bool> received_ = false;
  std::atomic<bool> leaving_ = false;
  std::thread listener_;
};

}  // namespace wend::cli
