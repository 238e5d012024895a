#pragma once

#include <cstdint>

#include "actors/query/context_shelf.hpp"
#include "protocol/options.hpp"
#include "rdf/reader.hpp"

namespace wend::actors {

/// Reads a file strictly. False if it needs JSON-LD contexts, which are then ordered: read it again when they have
/// come.
Result<bool> read_local_file(const protocol::LocalFile& file, std::uint64_t max_size, ContextShelf& contexts,
                             Ledger& ledger, const rdf::TripleSink& sink);

}  // namespace wend::actors
