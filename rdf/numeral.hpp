#pragma once

#include <cstddef>
#include <string_view>

namespace wend::rdf {

/// A number as Turtle and SPARQL write it.
struct Numeral {
  std::size_t length = 0;  ///< 0 if there is none.
  std::string_view datatype;
};

/// The longest INTEGER, DECIMAL or DOUBLE, with or without a sign, that the text starts with.
Numeral numeral_at_start(std::string_view text);

}  // namespace wend::rdf
