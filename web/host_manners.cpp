#include "web/host_manners.hpp"

#include <algorithm>

namespace wend::web {

HostManners::HostManners(std::uint32_t max_in_flight, double rate)
    : max_in_flight_(max_in_flight),
      interval_(std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(rate > 0 ? 1 / rate : 0))),
      window_(max_in_flight) {}

std::string HostManners::why_resting(Instant now) const {
  return std::string(asked_to_rest_ ? "the host asked for a pause" : "the host keeps failing") +
         ", and is left alone for " +
         std::to_string(std::chrono::ceil<std::chrono::seconds>(rests_until_ - now).count()) + " s more";
}

bool HostManners::forgettable(Instant now) const {
  return in_flight_ == 0 && now >= next_start_ &&
         (streak_ == 0 ? !resting(now) : now > std::max(rests_until_, next_start_) + limits::longest_rest);
}

void HostManners::started(Instant now) {
  ++in_flight_;
  next_start_ = now + interval_;
}

void HostManners::ended(const HostSign& sign, Instant now) {
  --in_flight_;
  if (sign.retry_after > limits::awaited_retry_after) {
    rests_until_ =
        std::max(rests_until_, now + std::min<std::chrono::seconds>(*sign.retry_after, limits::obeyed_retry_after));
    asked_to_rest_ = true;
  } else if (sign.retry_after) {
    next_start_ = std::max(next_start_, now + *sign.retry_after);
  }

  if (sign.kind == HostSign::healthy) {
    window_ = std::min(window_ + 1, max_in_flight_);
    streak_ = 0;
    next_rest_ = limits::first_rest;
  } else if (sign.kind != HostSign::none) {
    if (sign.kind == HostSign::busy) window_ = 1;
    if (sign.first_attempt)
      failed(sign.kind == HostSign::unreachable ? limits::error_streak / limits::unreachable_streak : 1, now);
  }
}

/// The streak outlasts a rest, so one more failure after it starts a longer one.
void HostManners::failed(unsigned weight, Instant now) {
  streak_ = std::min(streak_ + weight, limits::error_streak);
  if (streak_ < limits::error_streak || resting(now)) return;
  rests_until_ = now + next_rest_;
  asked_to_rest_ = false;
  next_rest_ = std::min(next_rest_ * 2, limits::longest_rest);
  window_ = 1;
}

}  // namespace wend::web
