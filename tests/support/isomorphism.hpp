#pragma once

#include <string>
#include <vector>

#include "rdf/term.hpp"

namespace wend::testing {

/// A triple, or a row of results.
using Tuple = std::vector<rdf::Term>;

/// Whether some renaming of blank nodes makes the two the same multiset.
bool isomorphic(const std::vector<Tuple>& left, const std::vector<Tuple>& right);

/// Sorted, with each tuple once.
std::vector<Tuple> distinct(std::vector<Tuple> tuples);

/// One sorted line a tuple, for the message of a failed test.
std::string to_text(const std::vector<Tuple>& tuples);

}  // namespace wend::testing
