#pragma once

#include <utility>

#include "evaluation/store.hpp"
#include "query/budget.hpp"
#include "query/completeness.hpp"
#include "query/diagnosis/near_misses.hpp"
#include "query/diagnosis/tracer.hpp"
#include "query/fetching/bounds.hpp"
#include "query/fetching/fetch_jobs.hpp"
#include "query/fetching/jsonld_context_loader.hpp"
#include "query/memory/query_memory.hpp"
#include "query/outbox.hpp"
#include "query/query_stats.hpp"
#include "query/shared_state.hpp"
#include "sparql/algebra.hpp"

namespace wend::query {

/// What all parts of one query share. It outlives them.
struct Environment {
  Environment(protocol::Launch launch, SharedState its_shared, Outbox& its_outbox)
      : request(std::move(launch.request)),
        shared(std::move(its_shared)),
        outbox(its_outbox),
        bounds(request.policy, std::move(launch.only_hosts)),
        jobs(launch.query, bounds, stats, tracer, outbox) {}

  /// The budget has refused a request, and none is in flight that could be refunded.
  [[nodiscard]] bool is_out_of_budget() const { return budget.has_refused() && jobs.in_flight() == 0; }

  protocol::QueryRequest request;
  SharedState shared;
  Outbox& outbox;
  Bounds bounds;
  Budget budget{request.budgets};
  Completeness completeness;
  QueryMemory memory{shared.facts, request};
  QueryStats stats{outbox};
  Tracer tracer{request.trace};
  Observations observations;
  FetchJobs jobs;
  JsonLdContextLoader contexts{jobs, bounds, budget};
  sparql::Query query;  ///< As it was parsed, and later as it is planned.
  evaluation::Store store;
};

}  // namespace wend::query
