#include "planner/federation/dataset.hpp"

#include <algorithm>

#include "rdf/iri.hpp"

namespace wend::planner {

void Dataset::ask_for_graphs(const std::vector<std::string>& names) {
  if (endpoint.empty()) return;
  service = endpoint;
  for (const char* parameter : {"default-graph-uri=", "named-graph-uri="}) {
    for (const std::string& graph : names) {
      endpoint.append(endpoint.find('?') == std::string::npos ? "?" : "&").append(parameter);
      endpoint += rdf::percent_encode(graph, "%&+#;=");
    }
  }
}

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

Descriptions Descriptions::bare_services() const {
  Descriptions bare;
  for (const Dataset& dataset : datasets) {
    if (!dataset.endpoint.empty()) bare.add_endpoint(dataset.service.empty() ? dataset.endpoint : dataset.service);
  }
  return bare;
}

}  // namespace wend::planner
