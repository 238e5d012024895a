#pragma once

#include <deque>
#include <map>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// A path `*`, `+` or `?`, walked from an end that is bound. The step is evaluated once for each resource, however many
/// walks cross it, and a walk reaches each resource once, so it ends on cycles.
class Closure final : public Operator {
 public:
  struct Shape {
    Place start, end, graph;
    bool reflexive = false, transitive = false;
    Slot from = 0, to = 0;  ///< Of the step.
    Slot trail = 0;         ///< If given, a row leaves with a number here that `trail_of` takes.
    bool sealed = false;
  };

  /// The rows of `step` come back through `stepped`.
  Closure(const Shape& shape, Operator& step) : shape_(shape), step_(step) {}

  bool push(Row row) override;
  void stepped(RowView row);
  /// The resources by which a walk first came to its end, and that end. Of a long walk, only the last ones.
  [[nodiscard]] std::vector<TermId> trail_of(TermId number) const;
  [[nodiscard]] bool behind() const override { return !agenda_.empty(); }
  bool catch_up() override;

 private:
  using Pair = std::array<TermId, 2>;

  struct Arrival {
    Position walk = 0;
    TermId resource = no_term, via = no_term;
  };

  struct Resource {
    std::vector<TermId> targets;
    std::vector<Position> walks;  ///< Those that go on from here when a target arrives.
  };

  struct Walks {
    RowSet starts;   ///< Graph and start.
    RowSet reached;  ///< Walk and resource.
    rdf::Chains<Position> reached_by_walk;
    std::vector<TermId> via;  ///< With trails: for each of `reached`, the resource before it.
    /// Sealed pass: the agendas of the walks that have stopped early, and their room in arrivals.
    std::map<Position, std::deque<Arrival>> unfinished;
    std::size_t unfinished_size = 0;
  };

  Position walk_from(TermId graph, TermId start);
  /// Sealed pass: takes the walk only as far as the row needs it.
  bool walk_on(Row row, Position walk, TermId end);
  /// Takes the first of the agenda. `rdf::nowhere` if its walk has been there before.
  Position arrive();
  void go_on(Position walk, TermId from);
  bool wake(const Pair& key, Position reached);
  bool pass_reached(Row row, Position reached);

  Shape shape_;
  Operator& step_;
  std::size_t width_ = 0;

  RowSet known_;  ///< Graph and resource.
  std::deque<Resource> resources_;
  std::size_t links_ = 0;
  Walks walks_;
  std::deque<Arrival> agenda_;  ///< Some may have been reached before.
  RowList waiting_;
  rdf::Chains<Pair, rdf::IdsHash> by_walk_and_end_;
};

}  // namespace wend::evaluation
