#include "planner/federation/dataset.hpp"

#include <algorithm>

namespace wend::planner {

void Descriptions::append(Descriptions more) {
  const auto offset = static_cast<DatasetId>(datasets.size());
  for (Dataset& dataset : more.datasets) {
    for (Linkset& linkset : dataset.linksets) linkset.target += offset;
    datasets.push_back(std::move(dataset));
  }
}

void Descriptions::add_endpoint(const std::string& endpoint) {
  if (std::ranges::find(datasets, endpoint, &Dataset::endpoint) != datasets.end()) return;
  datasets.push_back({.name = endpoint, .endpoint = endpoint});
}

}  // namespace wend::planner
