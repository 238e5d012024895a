#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/isomorphism.hpp"

namespace wend::testing {

/// An answer of any form. A graph has no variables, and its rows are triples.
struct Answer {
  std::optional<bool> boolean;
  std::vector<std::string> variables;  ///< Sorted.
  std::vector<Tuple> rows;             ///< With each number in its canonical form, as the suites spell them freely.
};

/// `extension` names the format: srj, srx, tsv, csv or nt. Throws if the text is not a whole answer.
Answer read_answer(const std::string& text, std::string_view extension);

/// The answer in a file of the W3C suites, which may also be a graph that describes a table.
Answer expected_answer(const std::string& iri);

std::string_view extension_of(std::string_view iri);

}  // namespace wend::testing
