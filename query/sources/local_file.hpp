#pragma once

#include <cstdint>

#include "protocol/options.hpp"
#include "query/jsonld_context_loader.hpp"
#include "rdf/reader.hpp"

namespace wend::query {

/// Reads a file strictly. False if it needs JSON-LD contexts, which are then ordered: read it again when they have
/// come.
Result<bool> read_local_file(const protocol::LocalFile& file, std::uint64_t max_size, JsonLdContextLoader& contexts,
                             QueryStats& stats, const rdf::TripleSink& sink);

}  // namespace wend::query
