#pragma once

#include "server/query_options.hpp"

namespace wend::cli {

/// The options of `QueryArguments` that the query page and /sparql take: all that need no file of the client's, and
/// that are not `local`.
const server::QueryOptions& page_options();

}  // namespace wend::cli
