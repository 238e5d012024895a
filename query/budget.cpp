#include "query/budget.hpp"

#include <fmt/format.h>

namespace wend::query {

using protocol::Cause;

bool Budget::try_charge(Charge charge) {
  // Written with a division, since the largest budget times five would overflow.
  const bool has_request =
      requests_ < spare_requests || (requests_ - spare_requests) / requests_per_document < limits_.max_documents;
  if (!has_request || (charge == Charge::document && documents_ >= limits_.max_documents)) {
    refused_ = true;
    return false;
  }
  ++requests_;
  if (charge == Charge::document) ++documents_;
  return true;
}

void Budget::refund_document() {
  --documents_;
  refused_ = false;
}

void Budget::refund_request() {
  --requests_;
  refund_document();
}

Budget::Overrun Budget::document_overrun() const {
  const std::string_view how = documents_ < limits_.max_documents ? ", on redirects and JSON-LD contexts" : "";
  return {Cause::document_budget, fmt::format("the budget of {} documents has run out{}", limits_.max_documents, how)};
}

std::optional<Budget::Overrun> Budget::check_time(double seconds) const {
  if (seconds < limits_.timeout) return std::nullopt;
  return Overrun{Cause::time_budget, "the time budget has run out"};
}

Budget::Overrun Budget::memory_overrun() const {
  return {Cause::memory_budget,
          fmt::format("the query has outgrown its memory budget of {} bytes", limits_.max_memory)};
}

}  // namespace wend::query
