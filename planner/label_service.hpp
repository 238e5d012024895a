#pragma once

#include "sparql/algebra.hpp"

namespace wend::planner {

/// Replaces each `SERVICE wikibase:label` by the OPTIONAL patterns that do what it does at Wikidata, so that it works
/// over any source.
///
/// It binds the variables that its own triple patterns name, or else each selected `?xLabel`, `?xAltLabel` and
/// `?xDescription`, in the first of its languages that has one. A resource without a label gets its identifier.
void expand_label_service(sparql::Query& query);

}  // namespace wend::planner
