#pragma once

#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "protocol/options.hpp"
#include "server/http/message.hpp"
#include "server/query_options.hpp"

namespace wend::server {

/// The query operation of the SPARQL 1.1 Protocol, section 2.1.
struct QueryOperation {
  protocol::QueryRequest query;
  std::string accept;
  std::vector<std::string> formats;  ///< The values of `format` parameters.
  bool spreadsheet = false;          ///< As `sparql::Audience` has it.
  bool reads_trailers = false;
  std::optional<bool> require_complete;  ///< Empty unless the request says.
};

/// Reads a GET or either kind of POST. The query starts from `defaults` and `base`. The error is the response to send.
tl::expected<QueryOperation, http::Response> read_query_operation(const http::Request& request, std::string base,
                                                                  const protocol::QueryRequest& defaults,
                                                                  const QueryOptions& options);

}  // namespace wend::server
