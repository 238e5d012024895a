#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>

#include "evaluation/remote/bind_join_source.hpp"
#include "planner/federation/void_store.hpp"

namespace wend::evaluation {

/// The source of a Sourced. It sends each key to the datasets that can hold it.
///
/// A blank node's label means nothing beyond one answer, so rows with blank nodes are set aside here. A BlankFetch asks
/// for them again, together with all else that the query needs of that endpoint's blank nodes.
class GroupSource final : public BindJoinSource {
 public:
  struct Setting {
    const planner::VoidStore& datasets;
    bool is_step = false;        ///< Of a path, so that its answers bring it new keys.
    bool follows_links = false;  ///< Its triples then go to the store too, since links are found there.
  };

  /// A part of the request for blank nodes.
  struct Branch {
    std::string pattern;  ///< Without braces.
    SentBlock sent;
  };

  GroupSource(const sparql::Pattern& sourced, RemoteContext& context, Setting setting);

  sparql::RemoteSelect select(SentBlock& sent) override;
  [[nodiscard]] std::vector<std::string> endpoints() const;

  /// No other source asks this endpoint.
  void set_alone_at(const std::string& endpoint) { targets_.at(endpoint).is_alone = true; }
  /// Each row that arrives here has its value of the variable from a solution of the other source.
  void set_anchor(const GroupSource& other, sparql::Variable variable) { anchor_ = {&other, variable}; }
  /// No row will bring it another key.
  void set_keys_final() { keys_are_final_ = !setting_.is_step; }

  /// An endpoint whose rows with blank nodes have been set aside, if there is one.
  [[nodiscard]] std::optional<std::string> endpoint_with_blanks() const;
  /// The branches that give those rows, and any that later keys may need. Its anchor must have been asked for its own.
  std::vector<Branch> take_blank_branches(const std::string& endpoint);

 private:
  /// A constant, or else the column of a variable, if it has one.
  struct Cell {
    rdf::TermView constant;
    std::optional<std::size_t> column;
  };

  struct Target {
    double rows = 0;  ///< What the whole pattern is expected to give there.
    std::size_t keys = 0;
    bool has_all = false;  ///< It has been asked without a key.
    bool is_alone = false;
    enum class Blanks : std::uint8_t { not_fetched, fetched_for_keys, fetched } blanks = Blanks::not_fetched;
    std::vector<std::vector<Position>> set_aside;  ///< The blocks whose answers had blank nodes.
    bool set_aside_respelled = false;              ///< Those rows cannot be found again without their keys.
    bool skipped_triple_terms = false;  ///< Its rows with blank nodes were fetched without those inside such terms.
    /// Patterns that have all the solutions with blank nodes that the query needs, if they are fewer than all.
    std::optional<std::vector<std::string>> narrowed;
  };

  void route(Position key) override;
  void take(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader) override;
  void keep(SentBlock& sent, std::vector<TermId> solution, std::size_t number) override;

  [[nodiscard]] planner::DatasetSet datasets_for(RowView key) const;
  [[nodiscard]] double rows_in(const planner::Dataset& dataset) const;
  [[nodiscard]] bool may_hide_blanks(const std::string& endpoint) const;
  void send(const std::string& endpoint, Position key);
  void set_aside(const SentBlock& sent, std::span<const rdf::TermView> row);
  /// Patterns that together bind the variable to each value of it that this source can give, and that the endpoint
  /// can hold. None if they would be too long, or if that is not known yet.
  [[nodiscard]] std::optional<std::vector<std::string>> values_of(sparql::Variable variable,
                                                                  const std::string& endpoint) const;

  Setting setting_;
  const sparql::Sourced& sourced_;
  bool is_projection_;  ///< It asks for the distinct values of some of its variables.
  planner::DatasetSet selected_;
  std::vector<std::array<Cell, 3>> triples_;  ///< Those that each solution matches.
  std::map<std::string, Target> targets_;
  std::optional<std::pair<const GroupSource*, sparql::Variable>> anchor_;
  RowSet set_aside_;  ///< The rows, with `no_term` for their blank nodes.
  bool keys_are_final_ = false;
};

/// A filter that keeps the solutions in which one of the variables is a blank node, or, if asked for, a triple term,
/// which may hold one.
std::string blank_filter(std::span<const std::string> names, bool or_triple_term = false);

}  // namespace wend::evaluation
