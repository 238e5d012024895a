#pragma once

#include <sys/epoll.h>

#include <array>
#include <optional>
#include <span>

#include "web/ticket.hpp"

namespace wend::web {

/// Waits for sockets, for an instant, or for another thread.
class Poller {
 public:
  Poller();
  ~Poller();
  Poller(const Poller&) = delete;
  Poller& operator=(const Poller&) = delete;

  /// False if the process was out of descriptors.
  [[nodiscard]] bool usable() const { return epoll_ >= 0 && alarm_ >= 0; }

  /// Asks for one report of the socket. Since a report ends the watch, a socket never has to be taken off.
  void watch_once(int socket, std::uint32_t events) const;
  /// The events last until the next call. Each has its socket in `data.fd`.
  std::span<const epoll_event> wait(std::optional<Instant> until);
  /// Ends the present or the next wait. Any thread may call it.
  void wake() const;

 private:
  int epoll_, alarm_;
  std::array<epoll_event, 256> events_{};
};

}  // namespace wend::web
