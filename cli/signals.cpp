#include "cli/signals.hpp"

#include <pthread.h>

#include <chrono>
#include <csignal>
#include <cstdlib>

namespace wend::cli {
namespace {

/// `timeout` and `sudo` pass one signal on twice: to the process, and to its group.
constexpr std::chrono::milliseconds echo_of_a_signal{200};

sigset_t stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

}  // namespace

StopSignal::StopSignal() {
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  listener_ = std::thread([this] { listen(); });
}

StopSignal::~StopSignal() {
  leaving_ = true;
  pthread_kill(listener_.native_handle(), SIGINT);
  listener_.join();
}

void StopSignal::on_stop(std::function<void()> handler) {
  const std::lock_guard lock(mutex_);
  handler_ = std::move(handler);
  if (received_ && handler_) handler_();
}

void StopSignal::listen() {
  const sigset_t signals = stop_signals();
  std::chrono::steady_clock::time_point first;
  for (int signal = 0; sigwait(&signals, &signal) == 0 && !leaving_;) {
    const auto now = std::chrono::steady_clock::now();
    if (received_) {
      if (now - first > echo_of_a_signal) std::_Exit(128 + signal);
      continue;
    }
    first = now;
    const std::lock_guard lock(mutex_);
    received_ = true;
    received_.notify_all();
    if (handler_) handler_();
  }
}

}  // namespace wend::cli
