#include "web/retry.hpp"

#include <algorithm>
#include <cmath>

#include "web/endpoint/error_message.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

/// An unknown or invalid status from 500 up counts as a 500 (RFC 9110, section 15).
bool is_internal_error(unsigned status) { return status == 500 || status == 509 || status > 511; }

bool may_pass(const Reply& reply, Purpose purpose) {
  if (reply.fault != Fault::none) return reply.fault != Fault::no_answer;
  const unsigned status = reply.response.status;
  if (purpose == Purpose::endpoint && tells_of_time_out(reply.response)) return false;
  // An endpoint's 500 is nearly always its verdict on the query.
  if (is_internal_error(status)) return purpose != Purpose::endpoint;
  return status == 408 || status == 429 || status == 502 || status == 503 || status == 504;
}

}  // namespace

HostSign sign_of(const Reply& reply, const Ticket& ticket) {
  HostSign sign{.first_attempt = ticket.retries == 0};
  const unsigned status = reply.response.status;
  // The query was at fault, and not the host.
  if (ticket.request.purpose == Purpose::endpoint && status == 429 && tells_of_time_out(reply.response)) {
    sign.kind = HostSign::healthy;
    return sign;
  }
  if (status == 429 || status >= 500) sign.retry_after = retry_after(reply.fields, wall_time_now());
  if (status == 429)
    sign.retry_after = std::max(sign.retry_after.value_or(limits::least_busy_pause), limits::least_busy_pause);

  if (sign.retry_after) {
    sign.kind = HostSign::busy;
  } else if (status >= 500 || reply.fault == Fault::broken) {
    sign.kind = status == 500 ? HostSign::faulty : HostSign::erring;
  } else if (reply.fault != Fault::none) {
    sign.kind = reply.response.outcome == Outcome::timed_out ? HostSign::silent : HostSign::unreachable;
  } else if (status != 0) {
    sign.kind = status / 100 == 2 && !ticket.for_robots ? HostSign::serving : HostSign::healthy;
  }
  return sign;
}

std::optional<Clock::duration> retry_delay(const Reply& reply, const HostSign& sign, const Ticket& ticket,
                                           double chance) {
  if (!may_pass(reply, ticket.request.purpose) || sign.retry_after > limits::awaited_retry_after) return std::nullopt;
  // Half to one and a half times a delay that doubles, so that requests that failed together do not return together.
  const auto backoff = limits::first_retry_delay * std::ldexp(0.5 + chance, ticket.retries);
  return std::max<Clock::duration>(std::chrono::ceil<Clock::duration>(backoff),
                                   sign.retry_after.value_or(std::chrono::seconds{0}));
}

}  // namespace wend::web
