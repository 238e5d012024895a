#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <utility>
#include "protocol/answer.hpp"

namespace wend::actors {

/// Remembers the rows that a client has had, so that a second run of its query gives it only the others.
class RowMemory {
 public:
  /// It remembers no more than so many distinct rows, which take about 100 MiB.
  static constexpr std::size_t max_rows = 2'000'000;

  /// Removes the rows that an earlier run gave, and remembers the rest. `repeatable` is as in `protocol::QueryEvent`.
  void sift(protocol::Rows& rows, bool repeatable);
  /// Whether another run can go on without a row lost or repeated.
  [[nodiscard]] bool allows_another_run() const { return whole_; }
  void begin_run();
  /// Whether an earlier run gave a row that this one has not. A document may have failed then, and the row be wrong.
  [[nodiscard]] bool has_unconfirmed_rows() const;

 private:
  using Digest = std::pair<std::uint64_t, std::uint64_t>;
  struct Count {
    std::uint32_t given = 0, in_this_run = 0;
  };

  boost::unordered_flat_map<Digest, Count> rows_;
  bool whole_ = true;
};

}  // namespace wend::actors
