#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "evaluation/compiler/liveness.hpp"
#include "evaluation/row.hpp"

namespace wend::evaluation {

class Dedup;
class Memo;
class Run;

/// A part of a query of whose solutions only the set matters, and only in some slots: the pattern of DISTINCT, ASK or
/// EXISTS, or one that only causes look-ups. The compiler puts a Dedup between its steps. Once it is known which slots
/// are needed after each, this sets to work those that can drop something. That is early projection, and it keeps a
/// many-to-many join from forming all its pairs.
class SetRegion {
 public:
  /// Where a Dedup stands.
  struct Site {
    Dedup* dedup = nullptr;
    Liveness::Point point = 0;
    std::size_t requests = 0;             ///< How many operators before it ask the web for something.
    unsigned scope = 0;                   ///< See `Liveness::mark_inequality`.
    Slot width = 0;                       ///< The slots from here on were made later.
    Slots varying;                        ///< The variables in which its rows may differ.
    std::optional<std::size_t> previous;  ///< The last site that its rows have passed.
    Run* ended = nullptr;                 ///< The run that it is the last operator of.
    Slots written;                        ///< The variables that this run may have bound.
    bool is_last = false;                 ///< The region ends here, and what follows drops duplicates itself.
    Memo* memo = nullptr;                 ///< One that is of use only if this Dedup drops rows.
  };

  /// Returns the site's number.
  std::size_t add(Site site);
  Site& last_site() { return sites_.back(); }

  /// Call it when all that reads the region's solutions has been compiled.
  void configure(const Liveness& liveness) const { configure(liveness, liveness.now(), sites_.size()); }
  /// For a region whose solutions nothing reads.
  void configure_for_lookups(const Liveness& liveness) const;

 private:
  /// The first `count` sites, for the uses before `end`.
  void configure(const Liveness& liveness, Liveness::Point end, std::size_t count) const;

  std::vector<Site> sites_;
};

}  // namespace wend::evaluation
