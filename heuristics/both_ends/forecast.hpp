#pragma once

#include "heuristics/both_ends/candidates.hpp"

namespace wend::heuristics {

/// How many more documents the plan would read for a query node alone: those that wait, and those to which the unread
/// documents above would lead. It errs on the low side, as a far end that is read in vain is a loss against exact mode.
double forecast_lookups(const ContextGraph& graph, const Candidates& candidates, NodeId node);

}  // namespace wend::heuristics
