#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "web/limits.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// What an attempt says about its host.
struct HostSign {
  enum Kind : std::uint8_t {
    none,
    serving,      ///< It gave a document.
    healthy,      ///< Any other sound answer.
    busy,         ///< It asked for fewer requests.
    faulty,       ///< A 500, which is about one document if the host has given others.
    erring,       ///< Another 5xx, or a connection that broke.
    unreachable,  ///< No connection.
    silent,       ///< No answer in time.
  };
  Kind kind = none;
  bool first_attempt = true;  ///< Retries of one URL do not add up to a failing host.
  std::optional<std::chrono::seconds> retry_after;
};

/// How many requests one host gets, and when. It reads no clock.
class Politeness {
 public:
  /// `rate` is in requests a second; 0 for no limit.
  Politeness(std::uint32_t max_in_flight, double rate);

  [[nodiscard]] bool has_room() const { return in_flight_ < window_; }
  [[nodiscard]] Instant next_start() const { return std::max(paced_until_, paused_until_); }
  /// Requests to a resting host fail without being sent. A short rest only puts `next_start` off.
  [[nodiscard]] bool resting(Instant now) const { return now < rests_until_; }
  [[nodiscard]] std::string why_resting(Instant now) const;
  /// Whether nothing would be lost with it.
  [[nodiscard]] bool forgettable(Instant now) const;

  void started(Instant now);
  void ended(const HostSign& sign, Instant now);

 private:
  /// How far a failure takes the streak towards a rest.
  [[nodiscard]] unsigned weight_of(const HostSign& sign) const;
  void rest(HostSign::Kind cause, Instant now);

  std::uint32_t max_in_flight_;
  Clock::duration interval_;
  std::uint32_t window_;  ///< Falls to 1 when the host is busy or was rested, and grows by one with each good answer.
  std::uint32_t in_flight_ = 0;
  Instant paced_until_, paused_until_;
  bool has_served_ = false;
  unsigned streak_ = 0;
  Instant rests_until_;
  bool asked_to_rest_ = false;
  std::chrono::seconds next_rest_ = limits::first_rest;
};

}  // namespace wend::web
