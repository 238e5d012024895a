#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/memory.hpp"
#include "heuristics/node_messages.hpp"
#include "protocol/answer.hpp"
#include "protocol/cluster_settings.hpp"
#include "protocol/options.hpp"
#include "rdf/reader.hpp"
#include "web/exchange.hpp"
#include "web/fetcher.hpp"
#include "web/settings.hpp"

namespace wend::protocol {

// The messages between actors, as plain data. protocol/actors.hpp says who sends which to whom.

/// A daemon and its workers must agree on this. Raise it with every change to what is described in protocol/.
inline constexpr std::uint32_t cluster_version = 2;

/// Names one run of one query in the whole cluster.
using QueryId = std::uint64_t;
/// Names one stream of a query's requests. Request ids are unique within it.
using JobId = web::Owner;
/// A node of the cluster. The daemon is 0.
using MemberId = std::uint32_t;
/// The daemon's name among the nodes of its cluster.
inline constexpr std::string_view home_name = "daemon";

// Fetching.

/// Requests of one job. Each batch carries all that a dereferencer needs, so that any can take the job over.
struct FetchBatch {
  JobId job = 0;
  web::Policy policy;
  rdf::PackedTerms filter;       ///< For an rdf::TripleFilter. The same in all batches of a job.
  rdf::RemoteContexts contexts;  ///< The JSON-LD contexts that no earlier batch had.
  std::vector<web::Request> requests;
  bool seeks_near_misses = false;                   ///< In all documents of the job that are read from now on.
  std::uint64_t max_memory = Budgets().max_memory;  ///< The query's budget.
  bool wants_receipt = false;                       ///< To be answered at once with an empty batch, as a sign of life.
  bool operator==(const FetchBatch&) const = default;
};

/// A constant of a query, and a similar term of a triple that would have matched but for it. Both are in N-Triples.
struct NearMiss {
  std::string wanted, found;
  std::uint32_t resemblance = 0;  ///< A `query::Resemblance`.
  std::string url;                ///< Of the document; may be empty.
  bool operator==(const NearMiss&) const = default;
};

/// Which triples of a document are in its named graphs. Each name holds from its start to the next one.
struct NestedGraphs {
  rdf::PackedTerms names;             ///< Unbound for the default graph.
  std::vector<std::uint32_t> starts;  ///< For each name, the number of triples before it.
  bool operator==(const NestedGraphs&) const = default;
};

/// A response, and what a reader made of it. A parsed document keeps its body only if a JSON-LD context was missing.
struct Document {
  web::Response response;
  std::uint64_t bytes = 0;
  bool is_rdf = false;
  std::uint64_t statements = 0;
  rdf::PackedTerms triples;  ///< Those that the filter accepts.
  std::vector<std::string> errors, repairs, missing_contexts;
  std::vector<std::string> alternates;  ///< Where a page says that its data is.
  std::vector<NearMiss> near_misses;    ///< Among the triples that the filter drops.
  NestedGraphs graphs;

  /// The bytes that it counts for against `document_bytes_in_transit`. They are the same on every machine.
  [[nodiscard]] std::uint64_t size() const {
    constexpr std::uint64_t other_members = 512;
    return other_members + response.body.size() + triples.bytes.size();
  }
  bool operator==(const Document&) const = default;
};

struct DocumentBatch {
  JobId job = 0;
  std::vector<Document> documents;
  memory::Shortage shortage = memory::Shortage::none;  ///< If there is one, the job has been dropped for it.

  [[nodiscard]] std::uint64_t bytes() const {
    std::uint64_t total = 0;
    for (const Document& document : documents) total += document.size();
    return total;
  }
  bool operator==(const DocumentBatch&) const = default;
};

/// A dereferencer reads no further document of a job while so much of what it has sent is not consumed.
inline constexpr std::uint64_t document_bytes_in_transit = std::uint64_t{2} << 20U;

/// A job's client has processed so many bytes of documents. It may wait to say so until they come to a quarter of
/// `document_bytes_in_transit`.
struct Consumed {
  JobId job = 0;
  std::uint64_t bytes = 0;
  bool operator==(const Consumed&) const = default;
};

/// Drops what is left of a job.
struct Release {
  JobId job = 0;
  bool operator==(const Release&) const = default;
};

/// Responses that a dereferencer's own fetcher hands to it.
struct Fetched {
  JobId job = 0;
  std::vector<web::Response> responses;
  bool operator==(const Fetched&) const = default;
};

// Running a query.

/// Asks the gateway for a place to run a query. The reply is a `Placement`.
struct Admit {
  bool pinned = false;  ///< It must run in the daemon.
  bool operator==(const Admit&) const = default;
};

/// How many queries may run from now on. Those that run already go on.
struct SetCapacity {
  std::uint32_t max_queries = 0;
  bool operator==(const SetCapacity&) const = default;
};

/// The query has ended, and its place is free.
struct Vacate {
  bool operator==(const Vacate&) const = default;
};

struct Placement {
  QueryId query = 0;  ///< 0 if it is not admitted.
  MemberId member = 0;
  bool has_context_workers = false;  ///< Some worker has the role `context_nodes`.
  bool lacks_memory = false;         ///< Why it is not admitted. Else too many queries are running.
  bool operator==(const Placement&) const = default;
};

/// Has a worker start the coordinator of a query.
struct Launch {
  QueryId query = 0;
  QueryRequest request;                 ///< Checked, and narrowed to the engine's limits.
  std::vector<std::string> only_hosts;  ///< The engine's own.
  std::uint64_t credit = 0;
  bool remote_context_nodes = false;              ///< Its updates go to the supervisor, which has them run elsewhere.
  std::uint64_t byte_credit = ~std::uint64_t{0};  ///< The most bytes of rows that may be on their way to the client.
  bool operator==(const Launch&) const = default;
};

/// Gives a query credit: it may send so many more rows.
struct Grant {
  std::uint64_t rows = 0;
  std::uint64_t bytes = 0;  ///< Of rows that the client has taken.
  bool operator==(const Grant&) const = default;
};

struct Cancel {
  bool operator==(const Cancel&) const = default;
};

/// An actor's reminder to itself: to go on with its work, or else to look at the clock.
struct Wake {
  bool for_work = false;
  bool operator==(const Wake&) const = default;
};

/// What a coordinator holds just now.
struct Load {
  std::uint64_t bytes = 0, lookups_waiting = 0, rows_waiting = 0;
  bool operator==(const Load&) const = default;
};

/// An event from a coordinator to its supervisor. `query` tells a run that was given up from the present one.
struct QueryEvent {
  QueryId query = 0;
  Event event;
  Load load;
  bool repeatable = false;  ///< Another run over the same documents would give the same rows, blank nodes aside.
  bool operator==(const QueryEvent&) const = default;
};

/// The daemon's VoID descriptions, as their documents' triples. Each node makes its own catalogue of them.
struct CatalogUpdate {
  std::vector<rdf::PackedTerms> documents;
  planner::Trust trust;
  bool operator==(const CatalogUpdate&) const = default;
};

// Context nodes on another machine than their coordinator.

struct ContextUpdate {
  QueryId query = 0;
  std::uint32_t node = 0;
  heuristics::NodeUpdate update;
  bool operator==(const ContextUpdate&) const = default;
};

struct PlaceContextNodes {
  bool in_daemon = false;
  bool operator==(const PlaceContextNodes&) const = default;
};

struct StartContextNode {
  std::uint32_t node = 0;
  heuristics::Settings settings;
  std::uint64_t seed = 0;
  bool operator==(const StartContextNode&) const = default;
};

// The cluster.

/// Never changes, so that any two versions can tell each other apart.
struct Hello {
  std::uint32_t version = cluster_version;
  bool operator==(const Hello&) const = default;
};

struct Welcome {
  web::Settings web;
  bool operator==(const Welcome&) const = default;
};

struct Join {
  std::string name;
  std::vector<Role> roles;  ///< As in its settings.
  bool operator==(const Join&) const = default;
};

/// Where a worker is in its life in the cluster.
enum class Standing : std::uint8_t {
  joined,
  leaving,  ///< It finishes what it has, and is given nothing new.
  drained,  ///< It has nothing left.
  lost,
};

/// Announces that a worker has joined, is leaving, or is gone.
struct Membership {
  Standing standing = Standing::joined;
  MemberId member = 0;  ///< A worker does not know its own, and gives 0.
  std::string name;
  bool fetches = true;  ///< It is given hosts.
  bool operator==(const Membership&) const = default;
};

/// Has the gateway update the metrics that it must poll, since no message reports their changes.
struct RefreshMetrics {
  bool operator==(const RefreshMetrics&) const = default;
};

}  // namespace wend::protocol
