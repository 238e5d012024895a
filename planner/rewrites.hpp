#pragma once

#include "sparql/algebra.hpp"

/// Passes that leave fewer forms for the later ones to know.
namespace wend::planner {

/// Turns DESCRIBE into a CONSTRUCT of the triples whose subject is a described resource. The form stays `describe`,
/// so that the evaluation adds what is said of the blank nodes among their objects.
sparql::Query expand_describe(sparql::Query query);

/// Turns every PathTriple outside SERVICE into Triples, Joins, Unions, Filters and Closures. Each keeps its `position`.
sparql::Query expand_paths(sparql::Query query);

}  // namespace wend::planner
