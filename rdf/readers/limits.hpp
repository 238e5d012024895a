#pragma once

#include <cstddef>

/// The bounds of the readers. docs/limits.md states each.
namespace wend::rdf::limits {

/// Brackets in Turtle, elements in XML and HTML, objects and arrays in JSON.
inline constexpr std::size_t nesting = 512;
inline constexpr std::size_t tokens_in_statement = 8'000'000;
inline constexpr std::size_t listed_errors = 5;

/// Prefixes, entities and contexts let a short document stand for a great deal of text. It may stand for this much,
/// and for so many times its own size on top.
inline constexpr std::size_t expansion_allowance = std::size_t{256} << 20U;
inline constexpr std::size_t expansion_factor = 100;

}  // namespace wend::rdf::limits
