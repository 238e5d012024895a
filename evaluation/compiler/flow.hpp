#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "evaluation/listener.hpp"
#include "evaluation/operator.hpp"

namespace wend::evaluation {

using SlotSet = std::set<Slot>;

/// The end of a chain of operators, and what the compiler knows of the rows that leave it.
struct Flow {
  Operator* tail = nullptr;
  SlotSet maybe;                          ///< The slots that are bound in some rows.
  SlotSet sure;                           ///< Those that are bound in all.
  SlotSet grounded;                       ///< Those that hold a subject or an object of the active graph.
  SlotSet fetched;                        ///< Those whose values have been looked up for certain.
  std::vector<NodeId> passed;             ///< The query nodes whose values have been looked up unless they were pruned.
  std::optional<std::size_t> dedup_site;  ///< In a SetRegion, the last that the rows have passed.
};

}  // namespace wend::evaluation
