#pragma once

#include <array>

#include "evaluation/operator.hpp"
#include "rdf/triple_term.hpp"

namespace wend::evaluation {

/// Joins each row with the parts of the triple term that it has in one slot. A row with another term there ends.
class MatchTripleTerm final : public Operator {
 public:
  MatchTripleTerm(Slot term, const std::array<Place, 3>& parts) : term_(term), parts_(parts) {}

  bool push(Row row) override {
    rdf::Dictionary& dictionary = environment().store.dictionary;
    const rdf::TermView term = dictionary[row[term_]];
    if (!term.is_triple()) return true;
    const auto values = rdf::parts_of(term);
    std::array<bool, 3> was_free{};
    bool agrees = true;
    for (std::size_t i = 0; i < parts_.size() && agrees; ++i) {
      const TermId value = dictionary.intern(values[i]);
      was_free[i] = parts_[i].in(row) == no_term;
      if (was_free[i]) row[parts_[i].slot] = value;
      agrees = parts_[i].in(row) == value;
    }
    const bool more = !agrees || pass(row);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (was_free[i]) row[parts_[i].slot] = no_term;
    }
    return more;
  }

 private:
  Slot term_;
  std::array<Place, 3> parts_;
};

}  // namespace wend::evaluation
