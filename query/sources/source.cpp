#include "query/sources/source.hpp"

namespace wend::query {

std::vector<std::unique_ptr<Source>> make_sources(Environment& environment, RdfDataset& dataset) {
  std::vector<std::unique_ptr<Source>> sources;
  // Documents come last, since whether links are followed, and pruned, depends on what the others bring.
  for (const auto make : {make_file_source, make_endpoint_source, make_document_source}) {
    sources.push_back(make(environment, dataset));
  }
  return sources;
}

}  // namespace wend::query
