#include "query/completeness.hpp"

#include <algorithm>
#include <utility>

namespace wend::query {

void Completeness::add(Cause cause, std::string detail) {
  const auto known = std::ranges::find(entries_, cause, &Entry::cause);
  if (known == entries_.end()) return entries_.push_back({cause, std::move(detail)});
  known->is_harmless = false;
}

void Completeness::limit_reached() {
  for (Entry& entry : entries_) entry.is_harmless = !traits_of(entry.cause).falsifies;
}

std::optional<std::string> Completeness::cut_short() const {
  for (const Entry& entry : entries_) {
    const protocol::CauseTraits traits = traits_of(entry.cause);
    if (traits.cuts_short && !entry.is_harmless)
      return entry.detail.empty() ? std::string(traits.phrase) : entry.detail;
  }
  return std::nullopt;
}

void Completeness::report(protocol::Stats& stats) const {
  stats.complete = true;
  stats.incomplete_because.clear();
  stats.causes.clear();
  for (const Entry& entry : entries_) {
    entry.is_harmless ? stats.note_cause(entry.cause) : stats.add_cause(entry.cause, non_monotone_);
  }
}

}  // namespace wend::query
