#pragma once

#include <cstdint>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// ORDER BY, in a sealed pass. The keys have been computed into slots.
class Sort final : public Operator {
 public:
  struct Key {
    Slot slot = 0;
    bool descending = false;
  };

  explicit Sort(std::vector<Key> keys) : keys_(std::move(keys)) {}

  bool push(Row row) override {
    rows_.push_back(row);
    return true;
  }
  void flush(Row origin) override;

 private:
  /// For each row, the place of its key among all.
  [[nodiscard]] std::vector<std::uint32_t> ranks(Slot slot) const;

  std::vector<Key> keys_;
  RowList rows_;
};

}  // namespace wend::evaluation
