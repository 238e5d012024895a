#pragma once

#include <set>
#include <vector>

#include "evaluation/operator.hpp"
#include "evaluation/remote/bind_join_source.hpp"

namespace wend::evaluation {

/// Joins rows with the solutions that endpoints give. In an open pass it asks for those, and a row waits here for the
/// ones that are still to come.
class RemoteJoin final : public Operator {
 public:
  struct Shape {
    std::vector<Place> columns;  ///< Of the source's keys and solutions.
    std::vector<Place> known;    ///< The same, but empty for those whose values may yet change.
    bool ends_with_endpoint = false;
    bool sealed = false;
  };

  RemoteJoin(BindJoinSource& source, Shape shape) : source_(source), shape_(std::move(shape)) {}

  bool push(Row row) override;
  [[nodiscard]] bool behind() const override;
  bool catch_up() override;

 private:
  bool join(Row row, Position solution);

  BindJoinSource& source_;
  Shape shape_;
  RowList waiting_, waiting_keys_;
  Table waiting_values_;  ///< In `columns`.
  rdf::Chains<std::size_t> by_key_;
  Position solutions_seen_ = 0;
  std::size_t unchanged_seen_ = 0;
  std::set<Position> unchanged_;  ///< The keys of those that it has seen.
};

}  // namespace wend::evaluation
