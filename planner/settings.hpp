#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>

namespace wend::planner {

/// Which links are followed. `automatic` is `none` if there are local files or endpoints but no seed, and else `plan`.
enum class Reach : std::uint8_t { automatic, plan, match, all, none };
BOOST_DESCRIBE_ENUM(Reach, automatic, plan, match, all, none)

}  // namespace wend::planner
