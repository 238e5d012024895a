#pragma once

#include <string>
#include <string_view>

#include "sparql/algebra.hpp"

namespace wend::planner {

/// The plan that sends a parsed query whole to one endpoint, and takes its answer as it comes.
///
/// The endpoint gets `written`, the text of the query, with the prefixes that were assumed. A CONSTRUCT goes as the
/// SELECT of its variables, which can be asked for in pages. The text is made from the algebra if `written` is empty,
/// or would not mean the same there.
sparql::Query send_whole(sparql::Query parsed, std::string_view written, const std::string& endpoint);

}  // namespace wend::planner
