#pragma once

#include <deque>
#include <map>
#include <set>

#include "evaluation/operators/table.hpp"
#include "evaluation/remote/bind_join_source.hpp"

namespace wend::evaluation {

/// The source of a SERVICE that the user wrote. It keeps the solutions that each block of keys has.
class ServiceSource final : public BindJoinSource {
 public:
  ServiceSource(const sparql::Pattern& service, const sparql::Query& query, Store& store,
                std::vector<Trouble>& troubles);

  /// Returns the number of the key that stands for these values of the variables.
  Position ask(TermId endpoint, RowView values);
  /// Solutions among which are all that agree with the key; none while they have not come.
  [[nodiscard]] Table* solutions(Position key) const { return tables_of_[key]; }
  /// The same for the sealed pass, which cannot ask, and whose rows may bind more than those that did.
  Table& settled_solutions(TermId endpoint, RowView values);
  /// The keys whose solutions have come, in that order.
  [[nodiscard]] const std::vector<Position>& answered() const { return answered_; }

  void receive(const Block& block, const sparql::RemoteRows& rows) override;
  [[nodiscard]] std::size_t bytes() const override;

 private:
  struct Arriving {
    Table table;
    std::map<std::string, TermId, std::less<>> blanks;
  };

  [[nodiscard]] std::vector<TermId> key_of(TermId endpoint, RowView values) const;
  void answer(const std::vector<Position>& keys, Table& table);
  Table& fail(const std::string& endpoint, const std::string& cause);

  bool silent_;
  std::vector<bool> sent_;  ///< The variables whose values can go out without changing the answer.
  std::set<std::vector<bool>> shapes_;
  std::map<Position, Arriving> arriving_;  ///< By the first key of the block.
  std::deque<Table> tables_;
  Table no_solution_, after_failure_;
  std::vector<Table*> tables_of_;
  std::vector<Position> answered_;
};

}  // namespace wend::evaluation
