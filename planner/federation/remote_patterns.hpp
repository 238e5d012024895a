#pragma once

#include <map>
#include <string>
#include <vector>

#include "planner/federation/dataset.hpp"
#include "sparql/remote_select.hpp"
#include "sparql/variables.hpp"

/// What can be told of a pattern that goes to endpoints, for those who plan it and those who send it.
namespace wend::planner {

class VoidStore;

/// Each endpoint of these datasets, once.
std::vector<std::string> endpoints_of(const std::vector<DatasetId>& datasets, const VoidStore& store);

/// The triple patterns that every solution matches, also within the DISTINCT projection that a Sourced may hold.
std::vector<const sparql::Triple*> required_triples(const sparql::Pattern& pattern);

/// The variables of a Sourced, and last the one for the name of its graph, if it has one.
std::vector<sparql::Variable> columns_of(const sparql::Pattern& sourced);

/// The variables whose values can go to an endpoint with the pattern. A solution that leaves one unbound would come
/// back once for each value, and some engines take a VALUES block into a subquery and below its LIMIT.
sparql::Variables bindable_variables(const sparql::Pattern& pattern);

/// Those of them that are worth sending with a Sourced. Virtuoso cannot start a path from a VALUES block.
sparql::Variables keyed_variables(const sparql::Pattern& sourced);

/// `is_query` says that the pattern's own LIMIT and OFFSET are those of the request.
sparql::RemoteSelect::Repeats repeatability_of(const sparql::Pattern& pattern, bool is_query);

/// The variables on whose values something outside `part` depends. To be merely selected does not count.
sparql::Variables variables_used_outside(const sparql::Pattern& part, const sparql::Pattern& whole);

/// The query's FROM and FROM NAMED as text.
std::string dataset_clauses(const sparql::Query& query);

/// A Sourced that has given the variable its value in every row that reaches some later Sourced.
struct Anchor {
  const sparql::Pattern* sourced = nullptr;
  sparql::Variable variable{};
};

/// By each Sourced that has one.
std::map<const sparql::Pattern*, Anchor> anchors_in(const sparql::Pattern& where);

}  // namespace wend::planner
