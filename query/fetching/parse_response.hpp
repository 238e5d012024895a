#pragma once

#include <cstdint>
#include <string_view>

#include "protocol/messages.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query {

inline bool succeeded(const web::Response& response) {
  return (response.outcome == web::Outcome::answered || response.outcome == web::Outcome::not_rdf) &&
         response.status / 100 == 2;
}

bool is_html(const web::Response& response);

/// Why a response that has not succeeded is of no use.
std::string complaint(const web::Response& response);

/// Reads the response for the document at `url`, and cuts it down to what a query can use.
protocol::Document parse_response(web::Response response, std::string_view url, const rdf::TripleFilter& filter,
                                  std::uint64_t max_size, const rdf::RemoteContexts& contexts,
                                  bool seeks_near_misses = false);

}  // namespace wend::query
