#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "planner/explanation.hpp"
#include "planner/federation/probe.hpp"
#include "planner/order.hpp"

namespace wend::planner {

class VoidStore;

/// What a query reads besides its endpoints.
struct OtherSources {
  bool documents = false;
  Cardinality files;            ///< Empty if there are none. Dumps count as files.
  bool are_dumps_only = false;  ///< So the descriptions tell of all that it reads.
};

struct FederatedPlan {
  sparql::Query query;
  std::vector<ExplainedPattern> patterns;
  std::string text;  ///< With its SERVICE blocks.
  std::vector<std::string> warnings;
  bool has_unsent_vendor_parts = false;  ///< Some function or text search has not reached an endpoint that may know it.
};

/// What is worth asking of the endpoints whose descriptions say nothing of their terms.
Probes probes_for(const sparql::Query& query, const VoidStore& store);

/// The dumps of the datasets that have no endpoint, and may match some pattern of the query.
std::set<std::string> dumps_for(const sparql::Query& query, const VoidStore& store);

/// Runs the passes of `plan`, and between them the dataset analyzer and the reorganizer if any dataset has an endpoint.
/// `denied` are the probes that were answered with false. `written` is the query's text, for an endpoint that can
/// answer all of it.
FederatedPlan plan_federated(sparql::Query parsed, const VoidStore& store, const OtherSources& others,
                             const Probes& denied = {}, std::string_view written = {});

}  // namespace wend::planner
