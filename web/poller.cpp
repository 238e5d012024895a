#include "web/poller.hpp"

#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>

namespace wend::web {

Poller::Poller() : epoll_(epoll_create1(EPOLL_CLOEXEC)), alarm_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
  // Edge-triggered, so each write is reported and none need be read.
  epoll_event event{.events = EPOLLIN | EPOLLET, .data = {.fd = alarm_}};
  epoll_ctl(epoll_, EPOLL_CTL_ADD, alarm_, &event);
}

Poller::~Poller() {
  close(alarm_);
  close(epoll_);
}

void Poller::watch_once(int socket, std::uint32_t events) const {
  epoll_event event{.events = events | EPOLLONESHOT, .data = {.fd = socket}};
  if (epoll_ctl(epoll_, EPOLL_CTL_MOD, socket, &event) != 0) epoll_ctl(epoll_, EPOLL_CTL_ADD, socket, &event);
}

std::span<const epoll_event> Poller::wait(std::optional<Instant> until) {
  using std::chrono::milliseconds;
  constexpr milliseconds longest = std::chrono::hours{1};
  const milliseconds time =
      until ? std::clamp(std::chrono::ceil<milliseconds>(*until - Clock::now()), milliseconds{0}, longest)
            : milliseconds{-1};
  const int count =
      epoll_wait(epoll_, events_.data(), static_cast<int>(events_.size()), static_cast<int>(time.count()));
  const auto is_alarm = [this](const epoll_event& event) { return event.data.fd == alarm_; };
  return {events_.begin(), std::remove_if(events_.begin(), events_.begin() + std::max(count, 0), is_alarm)};
}

void Poller::wake() const { eventfd_write(alarm_, 1); }

}  // namespace wend::web
