#include "sparql/build.hpp"

#include <algorithm>
#include <iterator>

namespace wend::sparql {

void join_into(Pattern& left, Pattern right) {
  if (left.as<Join>() == nullptr) left = make_pattern(Join{}, std::move(left));
  if (right.as<Join>() == nullptr) right = make_pattern(Join{}, std::move(right));
  std::ranges::move(right.operands, std::back_inserter(left.operands));
  if (left.operands.size() != 1) return;
  Pattern only = std::move(left.operands.front());
  left = std::move(only);
}

}  // namespace wend::sparql
