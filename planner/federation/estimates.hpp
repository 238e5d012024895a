#pragma once

#include "planner/federation/rules.hpp"

namespace wend::planner {

/// How many triples of its datasets match the pattern. Where they give no statistics, a bound subject is taken to be
/// more selective than a bound object, and that more than a bound predicate.
double estimate_matches(const VoidStore& store, const rules::Selected& pattern);

/// The number of triples that the dataset states for the pattern's predicate or class; 0 if it states none.
std::uint64_t stated_matches(const Dataset& dataset, const rules::Selected& pattern);

}  // namespace wend::planner
