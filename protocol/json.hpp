#pragma once

#include <string>

#include "planner/explanation.hpp"
#include "protocol/answer.hpp"

namespace wend::protocol {

/// One JSON object on one line, without a line end, with the fields under their own names. It is valid UTF-8 whatever
/// the strings hold.
std::string to_json(const Stats& stats);
std::string to_json(const TraceEntry& entry);
/// With the member "stats" too, if there are any.
std::string to_json(const planner::Explanation& plan, const Stats* stats = nullptr);

}  // namespace wend::protocol
