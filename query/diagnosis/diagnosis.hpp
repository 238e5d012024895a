#pragma once

#include "query/sources/source.hpp"

namespace wend::query {

/// What each pattern of a query has matched and left. If the query `ran_to_its_end`, also why its answer is empty.
protocol::Diagnosis diagnose(const Environment& environment, const Plan& plan, evaluation::Evaluation& evaluation,
                             bool ran_to_its_end, bool has_rows);

}  // namespace wend::query
