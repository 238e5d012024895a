#pragma once

#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Joins rows with a triple pattern. In an open pass each row meets each triple exactly once, whichever came first.
class Scan final : public Operator {
 public:
  /// `places` are as many as the quads of `graph` have.
  Scan(const rdf::Graph& graph, std::vector<Place> places, bool sealed);

  bool push(Row row) override;
  [[nodiscard]] bool behind() const override { return seen_ < graph_.size(); }
  bool catch_up() override;

 private:
  void keep(RowView row, const rdf::Quad& key);
  bool join(Row row, rdf::Mask given, rdf::Quad quad);

  const rdf::Graph& graph_;
  std::vector<Place> places_;
  bool sealed_;
  rdf::Quad constants_{};

  Position seen_ = 0;  ///< The quads before this have met the rows that wait.
  RowList waiting_;
  rdf::Chains<rdf::Quad, rdf::IdsHash> by_key_;
  std::vector<rdf::Mask> masks_;  ///< The shapes of their keys.
};

}  // namespace wend::evaluation
