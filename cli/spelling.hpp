#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wend::cli {

/// "; did you mean --mode?" if one of the `known` words is a slip of the hand away, or starts with `typed`. Else empty.
std::string suggestion_for(std::string_view typed, const std::vector<std::string>& known);

}  // namespace wend::cli
