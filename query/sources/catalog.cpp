#include "query/sources/catalog.hpp"

#include "planner/federation/void_reader.hpp"
#include "planner/federation/void_store.hpp"

namespace wend::query {

Catalog::Catalog(const protocol::CatalogUpdate& update) {
  planner::VoidReader reader;
  for (const rdf::PackedTerms& document : update.documents) for_each_triple(document, reader.next_document());
  std::vector<std::string> warnings;  // The daemon has logged them.
  datasets_ = std::make_shared<const planner::VoidStore>(reader.descriptions(warnings), update.trust);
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
