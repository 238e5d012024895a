#pragma once

#include <optional>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Of the rows that stem from one tagged row, passes the first with each set of values in some slots.
class Distinct final : public Operator {
 public:
  Distinct(Slot tag, Slots slots, bool sealed) : tag_(tag), slots_(std::move(slots)), sealed_(sealed) {}

  bool push(Row row) override {
    if (sealed_ && std::exchange(last_tag_, row[tag_]) != row[tag_]) seen_ = {};
    key_ = {row[standing], row[tag_]};
    gather(row, slots_, key_);
    return !seen_.insert(key_).second || pass(row);
  }

 private:
  Slot tag_;
  Slots slots_;
  bool sealed_;
  TermId last_tag_ = 0;
  RowSet seen_;
  std::vector<TermId> key_;
};

/// Drops the tentative rows that can cause no new look-up. Without it, each OPTIONAL would double the rows.
class DedupTentative final : public Operator {
 public:
  /// The slots on which later look-ups depend. Until this is called, there is no later look-up.
  void keep_apart(Slots live) { live_ = std::move(live); }

  bool push(Row row) override {
    if (row[standing] != tentative) return pass(row);
    if (!live_) return true;
    key_.clear();
    gather(row, *live_, key_);
    return !seen_.insert(key_).second || pass(row);
  }

 private:
  std::optional<Slots> live_;
  RowSet seen_;
  std::vector<TermId> key_;
};

}  // namespace wend::evaluation
