#pragma once

#include <span>
#include <vector>

#include "evaluation/step_count.hpp"
#include "query/environment.hpp"

namespace wend::query {

/// Why a triple pattern may have left no solution. It is that of `steps[index]`.
/// `ignores_links` says that the query has local files, and follows no link only because nobody asked it to.
std::vector<protocol::Hint> hints_for(const sparql::Triple& pattern, bool has_matches,
                                      std::span<const evaluation::StepCount> steps, std::size_t index,
                                      bool ignores_links, const Environment& environment);

}  // namespace wend::query
