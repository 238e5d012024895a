#pragma once

#include <map>
#include <set>
#include <string>

#include "sparql/algebra.hpp"

namespace wend::planner {

/// What the query itself demands of the subject of a triple pattern. No vocabulary is consulted.
struct SubjectShape {
  std::set<std::string> classes;   ///< It has one of these as its type. Empty if the query leaves that open.
  std::set<std::string> outgoing;  ///< It is the subject of each of these predicates,
  std::set<std::string> incoming;  ///< and the object of each of these.
};

/// The shapes for those of the query's triple patterns that are keys of `shapes`.
void find_subject_shapes(const sparql::Query& query, std::map<const sparql::Triple*, SubjectShape>& shapes);

}  // namespace wend::planner
