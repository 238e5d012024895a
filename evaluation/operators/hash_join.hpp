#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "evaluation/formula.hpp"

namespace wend::evaluation {

/// The same for any two terms that are equal.
std::size_t equality_hash(rdf::TermView term);

/// Pairs the rows of two chains that stem from one tagged row and bind different slots. Either chain may be ahead.
class HashJoin final : public Operator {
 public:
  /// With a value for each side, it leaves out most pairs whose values are not equal. Without, it is a cross product.
  using Keys = std::optional<std::array<Formula, 2>>;

  HashJoin(Slot tag, Keys keys, bool sealed) : tag_(tag), keys_(std::move(keys)), sealed_(sealed) {}

  bool push(Row row) override { return meet(0, row); }
  bool push_second(Row row) { return meet(1, row); }

 private:
  using Key = std::pair<TermId, std::size_t>;  ///< The tag, and a hash that equal values share.

  struct Side {
    RowList rows;
    rdf::Chains<Key> by_key;
  };

  bool meet(std::size_t side, Row row);

  Slot tag_;
  Keys keys_;
  bool sealed_;
  TermId last_tag_ = 0;
  std::array<Side, 2> sides_;
  std::vector<TermId> pair_;
};

}  // namespace wend::evaluation
