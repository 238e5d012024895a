#include "query/sources/local_file.hpp"

namespace wend::query {

Result<bool> read_local_file(const protocol::LocalFile& file, Environment& environment, const rdf::TripleSink& sink,
                             std::function<void(rdf::TermView)> on_graph) {
  const rdf::Source source{.bytes = file.bytes,
                           .base = file.base,
                           .name = file.name,
                           .strict = true,
                           .max_size = environment.request.budgets.max_memory,
                           .contexts = &environment.contexts.known(),
                           .on_graph = std::move(on_graph)};
  rdf::Reading reading = rdf::read(source, sink);
  if (!reading.errors.empty()) return failure(file.name + ": " + reading.errors.front().describe());
  for (const Error& repair : reading.repairs) environment.stats.warn("", file.name + ": " + repair.describe());
  if (reading.missing_contexts.empty()) return true;
  environment.contexts.await(std::move(reading.missing_contexts), [] {});
  return false;
}

}  // namespace wend::query
