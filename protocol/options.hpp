#pragma once

#include <algorithm>
#include <boost/describe/enum.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "heuristics/settings.hpp"
#include "planner/settings.hpp"
#include "web/exchange.hpp"

namespace wend::protocol {

/// A file that the client has read. The engine never opens a file for a query.
struct LocalFile {
  std::string name;   ///< For messages, and for its extension.
  std::string base;   ///< Its base IRI.
  std::string graph;  ///< The IRI of its named graph; empty for the default graph.
  std::string bytes;
  bool keeps_graphs = false;  ///< Its graphs are named graphs too, as documents are.
  bool operator==(const LocalFile&) const = default;
};

/// What one query may spend. A daemon's own budgets are the most that its clients get.
struct Budgets {
  double timeout = 3600;  ///< Seconds.
  std::uint64_t max_documents = 10'000'000;
  std::uint64_t max_memory = std::uint64_t{4} << 30U;  ///< Bytes of all that it makes a process hold.
  /// Each budget, lowered to that of `most`.
  [[nodiscard]] Budgets capped_by(const Budgets& most) const {
    return {std::min(timeout, most.timeout), std::min(max_documents, most.max_documents),
            std::min(max_memory, most.max_memory)};
  }

  bool operator==(const Budgets&) const = default;
};

enum class SaveFormat : std::uint8_t { none, nquads, trig };
BOOST_DESCRIBE_ENUM(SaveFormat, none, nquads, trig)

/// A query, with everything that travels with it.
struct QueryRequest {
  std::string text;
  std::string base;
  bool explain = false;          ///< Plan it, fetching only vocabularies and VoID, and give no row.
  bool strict_prefixes = false;  ///< Refuse a well-known prefix that the query does not declare.

  std::vector<std::string> seeds;
  std::vector<LocalFile> data;
  /// In place of the query's FROM and FROM NAMED if either has an IRI, as in the SPARQL Protocol.
  std::vector<std::string> default_graphs, named_graphs;
  planner::Reach reach = planner::Reach::automatic;
  std::vector<std::string> follow;  ///< IRIs of predicates, or well-known prefixed names.
  bool ignore_robots = false;

  std::vector<LocalFile> void_files;
  std::vector<std::string> void_iris;
  std::vector<std::string> endpoints;
  planner::Trust trust;
  /// Its descriptions become those that all queries of the engine share. No client can set it, as it does not travel.
  bool loads_catalog = false;

  heuristics::Settings pruning;
  std::uint64_t random_seed = 0;  ///< 0 picks one, which the report gives.
  Budgets budgets;
  web::Policy policy;
  planner::Discover discover = planner::Discover::near;

  bool trace = false;                         ///< Send `Trace` events.
  SaveFormat save_format = SaveFormat::none;  ///< Send `Saved` events.
  std::string label;  ///< The client's name for this kind of query, in a daemon's log and metrics.
  bool operator==(const QueryRequest&) const = default;
};

}  // namespace wend::protocol
