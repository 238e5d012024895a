#pragma once

#include "protocol/options.hpp"
#include "query/environment.hpp"
#include "rdf/reader.hpp"

namespace wend::query {

/// Reads a file strictly. False if it needs JSON-LD contexts, which are then requested: read it again when they have
/// come. `on_graph` is as in `rdf::Source`.
Result<bool> read_local_file(const protocol::LocalFile& file, Environment& environment, const rdf::TripleSink& sink,
                             std::function<void(rdf::TermView)> on_graph = {});

}  // namespace wend::query
