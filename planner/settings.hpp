#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>

namespace wend::planner {

/// Which links are followed. `automatic` is `none` if there are local files or endpoints but no seed, and else `plan`.
enum class Reach : std::uint8_t { automatic, plan, match, all, none };
BOOST_DESCRIBE_ENUM(Reach, automatic, plan, match, all, none)

/// Which Solid pods are searched for the subjects of a backward step: none, those that it hangs on, or others too.
enum class Discover : std::uint8_t { off, near, wide };
BOOST_DESCRIBE_ENUM(Discover, off, near, wide)

/// Which statements of a VoID description are taken as whole. What is not trusted is unknown, and removes no dataset.
struct Trust {
  bool uri_spaces = true;
  bool vocabularies = true;
  bool linksets = true;
  bool partitions = true;
  bool operator==(const Trust&) const = default;
};

}  // namespace wend::planner
