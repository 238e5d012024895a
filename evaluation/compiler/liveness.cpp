#include "evaluation/compiler/liveness.hpp"

#include <set>

#include "evaluation/operators/distinct.hpp"

namespace wend::evaluation {

std::map<Slot, Liveness::Point> Liveness::last_uses() const {
  std::map<Slot, Point> last;
  for (Point point = 0; point < now(); ++point) last[uses_[point]] = point;
  return last;
}

void Liveness::mark_inequality(Point since, unsigned scope) {
  for (Point point = since; point < now(); ++point) inequalities_[point] = scope;
}

std::pair<Slot, std::optional<unsigned>> Liveness::use_at(Point point) const {
  const auto inequality = inequalities_.find(point);
  return {uses_[point], inequality == inequalities_.end() ? std::nullopt : std::optional(inequality->second)};
}

void Liveness::mark_request() {
  ++requests_;
  last_request_ = now();
  dedups_before_last_request_ = dedups_.size();
}

void Liveness::configure_dedups() const {
  std::set<Slot> live;
  Point point = last_request_;
  for (std::size_t i = dedups_before_last_request_; i-- > 0;) {
    const auto& [dedup, its_point] = dedups_[i];
    while (point > its_point) live.insert(uses_[--point]);
    dedup->keep_apart(Slots(live.begin(), live.end()));
  }
}

}  // namespace wend::evaluation
