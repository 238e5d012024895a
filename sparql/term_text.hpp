#pragma once

#include <span>
#include <string>
#include <utility>

#include "rdf/term.hpp"

namespace wend::sparql {

/// Each prefix, without its colon, and its namespace.
using Prefixes = std::span<const std::pair<std::string, std::string>>;

/// Appends a term as a person would write it in a query: numbers and booleans bare, and IRIs by a prefix if one fits.
void append_term(std::string& out, rdf::TermView term, Prefixes prefixes = {});

}  // namespace wend::sparql
