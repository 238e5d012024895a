#pragma once

#include "sparql/algebra.hpp"

namespace wend::planner {

/// Whether every run of the query over the same triples gives the same rows, blank node labels aside.
bool gives_same_rows_again(const sparql::Query& query);

}  // namespace wend::planner
