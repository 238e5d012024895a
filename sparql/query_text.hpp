#pragma once

#include <string>

#include "sparql/algebra.hpp"

/// SPARQL text from the algebra, which is 1.1 unless the query has more. `query` supplies the names of variables and
/// the prefixes.
namespace wend::sparql {

enum class Iris { full, prefixed };

/// A whole query, indented, which parses to an equivalent one.
std::string to_text(const Query& query, Iris iris = Iris::prefixed);

/// A group graph pattern, with its braces.
std::string to_text(const Pattern& pattern, const Query& query, Iris iris);

/// Subject, predicate and object, without a final dot.
std::string to_text(const Triple& triple, const Query& query, Iris iris);
std::string to_text(const PathTriple& triple, const Query& query, Iris iris);
std::string to_text(const Node& node, const Query& query, Iris iris);
std::string to_text(const Expression& expression, const Query& query, Iris iris);

}  // namespace wend::sparql
