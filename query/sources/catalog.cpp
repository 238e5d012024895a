#include "query/sources/catalog.hpp"

namespace wend::query {

std::shared_ptr<const planner::VoidStore> Catalog::datasets() const {
  const std::scoped_lock lock(mutex_);
  return datasets_;
}

void Catalog::keep(std::shared_ptr<const planner::VoidStore> datasets) {
  const std::scoped_lock lock(mutex_);
  if (!datasets_) datasets_ = std::move(datasets);
}

std::optional<bool> Catalog::recall(const planner::Probe& probe, Time now) const {
  const std::scoped_lock lock(mutex_);
  const auto answer = answers_.find(probe);
  if (answer == answers_.end() || now - answer->second.given >= probe_lifetime) return std::nullopt;
  return answer->second.holds;
}

void Catalog::remember(planner::Probe probe, bool holds, Time now) {
  if (probe.endpoint.size() + probe.query.size() > max_probe_size) return;
  const std::scoped_lock lock(mutex_);
  if (answers_.size() >= max_probes) answers_.clear();
  answers_.insert_or_assign(std::move(probe), Answer{holds, now});
}

}  // namespace wend::query
