#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "evaluation/row.hpp"

namespace wend::evaluation {

class DedupTentative;

/// Records where the operators of a pass use each slot, to tell which slots are still needed after some point.
class Liveness {
 public:
  /// A point in the order of the operators.
  using Point = std::size_t;

  void use(Slot slot) { uses_.push_back(slot); }
  [[nodiscard]] Point now() const { return uses_.size(); }
  [[nodiscard]] std::map<Slot, Point> last_uses() const;
  [[nodiscard]] std::set<Slot> used_since(Point point) const {
    return {uses_.begin() + static_cast<std::ptrdiff_t>(point), uses_.end()};
  }

  /// The uses since the point are those of a filter `?a != ?b`. The number of its scope tells whose rows it
  /// drops: for those of another scope, it may stand on the negated side of an operator.
  void mark_inequality(Point since, unsigned scope);
  /// The slot, and the scope if this use is an inequality.
  [[nodiscard]] std::pair<Slot, std::optional<unsigned>> use_at(Point point) const;

  void add(DedupTentative& dedup) { dedups_.emplace_back(&dedup, now()); }
  /// The operator just made asks the web for something, so the slots used until here matter to tentative rows.
  void mark_request();
  [[nodiscard]] std::size_t requests() const { return requests_; }
  [[nodiscard]] Point last_request() const { return last_request_; }
  /// Tells each DedupTentative the slots on which the requests after it depend.
  void configure_dedups() const;

 private:
  std::vector<Slot> uses_;
  std::vector<std::pair<DedupTentative*, Point>> dedups_;
  std::map<Point, unsigned> inequalities_;
  std::size_t requests_ = 0;
  Point last_request_ = 0;
  std::size_t dedups_before_last_request_ = 0;
};

}  // namespace wend::evaluation
