#pragma once

#include <functional>
#include <set>
#include <string>

#include "protocol/options.hpp"
#include "sparql/algebra.hpp"

namespace wend::query {

/// The graphs that a query names with FROM and FROM NAMED, or that its request names in their place.
struct RdfDataset {
  using Names = std::set<std::string, std::less<>>;

  RdfDataset(const protocol::QueryRequest& request, const sparql::Query& query)
      : from(request.default_graphs.begin(), request.default_graphs.end()),
        from_named(request.named_graphs.begin(), request.named_graphs.end()) {
    if (is_declared()) return;
    from.insert(query.from.begin(), query.from.end());
    from_named.insert(query.from_named.begin(), query.from_named.end());
  }

  [[nodiscard]] bool is_declared() const { return !from.empty() || !from_named.empty(); }

  Names from, from_named;
  Names provided;  ///< The graphs that some source has taken on. The others are fetched as documents.
};

}  // namespace wend::query
