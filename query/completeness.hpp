#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocol/answer.hpp"

namespace wend::query {

using protocol::Cause;

/// Why the answer of one query may be short or wrong. No cause is ever removed.
class Completeness {
 public:
  /// `detail` explains the cause to a person. If the query ends as `cut_short`, its message is the detail of the first
  /// cause that cut it short.
  void add(Cause cause, std::string detail = {});
  /// The query has negation, OPTIONAL, aggregates or ORDER BY, so a row that is lost can leave a wrong one in its
  /// place.
  void set_non_monotone() { non_monotone_ = true; }
  /// The answer has reached its LIMIT with rows that no further triple can take back. The causes so far that can only
  /// lose rows have then cost it nothing; they stay on record, and no longer make it incomplete.
  void limit_reached();

  /// The message of a query that ends as `cut_short`; none if nothing has cut it short.
  [[nodiscard]] std::optional<std::string> cut_short() const;
  /// Sets `complete`, `incomplete_because` and `causes`.
  void report(protocol::Stats& stats) const;

 private:
  struct Entry {
    Cause cause;
    std::string detail;
    bool is_harmless = false;
  };

  std::vector<Entry> entries_;  ///< One for each cause, in the order in which they first came.
  bool non_monotone_ = false;
};

}  // namespace wend::query
