#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>

#include "evaluation/remote/bind_join_source.hpp"
#include "planner/federation/void_store.hpp"

namespace wend::evaluation {

/// The source of a Sourced. It sends each key to the datasets that can hold it, and turns the rows that come back into
/// triples of the default graph.
///
/// A blank node's label means nothing beyond one answer, so rows with blank nodes are set aside here. A BlankFetch asks
/// for them again, together with all else that the query needs of that endpoint's blank nodes.
class GroupSource final : public BindJoinSource {
 public:
  struct Setting {
    const planner::VoidStore& datasets;
    bool repeats = false;  ///< It is a step of a path, so its answers bring it new keys.
  };

  GroupSource(const sparql::Pattern& sourced, const sparql::Query& query, Store& store, std::vector<Trouble>& troubles,
              Setting setting);

  /// `key` has a value or `no_term` for each variable.
  void ask(RowView key);
  [[nodiscard]] sparql::RemoteSelect select(const Block& block) const override;
  void receive(const Block& block, const sparql::RemoteRows& rows) override;

  /// An endpoint whose rows with blank nodes have been set aside, if there is one.
  [[nodiscard]] std::optional<std::string> endpoint_with_blanks() const;
  /// The patterns that give those rows, without braces. Unless `keys_are_final`, they give them for any key.
  std::vector<std::string> blank_patterns(const std::string& endpoint, bool keys_are_final);
  /// Adds the triples of a row that has a term for each variable.
  void add(std::span<const rdf::TermView> row, Loader& loader);
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  /// A constant, or else the number of a variable.
  struct Cell {
    rdf::TermView constant;
    std::size_t column = 0;
  };

  struct Target {
    double rows = 0;  ///< What the whole pattern is expected to give there.
    std::size_t keys = 0;
    bool has_all = false;  ///< It has been asked without a key.
    enum class Blanks : std::uint8_t { not_fetched, fetched_in_part, fetched } blanks = Blanks::not_fetched;
    std::vector<std::vector<Position>> set_aside;  ///< The blocks whose answers had blank nodes.
  };

  [[nodiscard]] planner::DatasetSet datasets_for(RowView key) const;
  [[nodiscard]] double rows_in(const planner::Dataset& dataset) const;
  void send(const std::string& endpoint, Position key);

  Setting setting_;
  const sparql::Sourced& sourced_;
  planner::DatasetSet selected_;
  std::vector<std::array<Cell, 3>> triples_;
  std::map<std::string, Target> targets_;
};

}  // namespace wend::evaluation
