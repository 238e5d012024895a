#pragma once

#include <string>
#include <vector>

#include "planner/explanation.hpp"
#include "planner/federation/probe.hpp"
#include "planner/order.hpp"

namespace wend::planner {

class VoidStore;

/// What a query reads besides its endpoints.
struct OtherSources {
  bool documents = false;
  Cardinality files;  ///< Empty if there are none.
};

struct FederatedPlan {
  sparql::Query query;
  std::vector<ExplainedPattern> patterns;
  std::string text;  ///< With its SERVICE blocks.
};

/// What is worth asking of the endpoints whose descriptions say nothing of their terms.
Probes probes_for(const sparql::Query& query, const VoidStore& store);

/// Runs the passes of `plan`, and between them the dataset analyzer and the reorganizer if any dataset has an endpoint.
/// `denied` are the probes that were answered with false.
FederatedPlan plan_federated(sparql::Query query, const VoidStore& store, const OtherSources& others,
                             const Probes& denied = {});

}  // namespace wend::planner
