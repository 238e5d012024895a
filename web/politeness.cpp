#include "web/politeness.hpp"

#include <algorithm>

namespace wend::web {
namespace {

constexpr unsigned full_streak = limits::faulty_document_streak;

}  // namespace

Politeness::Politeness(std::uint32_t max_in_flight, double rate)
    : max_in_flight_(max_in_flight),
      interval_(std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(rate > 0 ? 1 / rate : 0))),
      window_(max_in_flight) {}

std::string Politeness::why_resting(Instant now) const {
  return std::string(asked_to_rest_ ? "the host asked for a pause" : "the host keeps failing") +
         ", and is left alone for " +
         std::to_string(std::chrono::ceil<std::chrono::seconds>(rests_until_ - now).count()) + " s more";
}

bool Politeness::forgettable(Instant now) const {
  return in_flight_ == 0 && now >= next_start() &&
         (streak_ == 0 ? !resting(now) : now > std::max(rests_until_, next_start()) + limits::longest_rest);
}

void Politeness::started(Instant now) {
  ++in_flight_;
  paced_until_ = now + interval_;
}

void Politeness::ended(const HostSign& sign, Instant now) {
  --in_flight_;
  // What ends during a pause was sent before it, and says no more than the failure that began it.
  const bool is_news = now >= paused_until_;
  if (sign.retry_after > limits::awaited_retry_after) {
    rests_until_ =
        std::max(rests_until_, now + std::min<std::chrono::seconds>(*sign.retry_after, limits::obeyed_retry_after));
    asked_to_rest_ = true;
  } else if (sign.retry_after) {
    paused_until_ = std::max(paused_until_, now + *sign.retry_after);
  }

  if (sign.kind == HostSign::serving || sign.kind == HostSign::healthy) {
    has_served_ |= sign.kind == HostSign::serving;
    window_ = std::min(window_ + 1, max_in_flight_);
    streak_ = 0;
    next_rest_ = limits::first_rest;
  } else if (sign.kind != HostSign::none) {
    if (sign.kind == HostSign::busy) window_ = 1;
    if (!is_news) return;
    // The streak outlasts a rest, so one more failure after it starts a longer one.
    streak_ = std::min(streak_ + weight_of(sign), full_streak);
    if (streak_ == full_streak && !resting(now)) rest(sign.kind, now);
  }
}

unsigned Politeness::weight_of(const HostSign& sign) const {
  if (sign.kind == HostSign::busy) return full_streak / limits::busy_streak;
  if (!sign.first_attempt) return 0;
  if (sign.kind == HostSign::unreachable || sign.kind == HostSign::silent)
    return full_streak / limits::unreachable_streak;
  return full_streak /
         (sign.kind == HostSign::faulty && has_served_ ? limits::faulty_document_streak : limits::error_streak);
}

void Politeness::rest(HostSign::Kind cause, Instant now) {
  // These hosts have been waited for already.
  if (cause == HostSign::silent || cause == HostSign::busy) next_rest_ = std::max(next_rest_, 2 * limits::awaited_rest);
  if (next_rest_ <= limits::awaited_rest) {
    paused_until_ = now + next_rest_;
  } else {
    rests_until_ = now + next_rest_;
    asked_to_rest_ = false;
  }
  next_rest_ = std::min(next_rest_ * 2, limits::longest_rest);
  window_ = 1;
}

}  // namespace wend::web
