#include "evaluation/remote/group_source.hpp"

#include <algorithm>
#include <limits>

#include "planner/federation/estimates.hpp"
#include "planner/federation/reorganizer.hpp"

namespace wend::evaluation {
namespace {

/// Once more than a block of keys is due, a pattern is fetched whole if it has no more rows than this for each key.
constexpr double rows_worth_a_key = 3;
/// With more blocks than this, the one request for blank nodes would be too long to name their keys.
constexpr std::size_t max_blank_blocks = 2;

}  // namespace

GroupSource::GroupSource(const sparql::Pattern& sourced, const sparql::Query& query, Store& store,
                         std::vector<Trouble>& troubles, Setting setting)
    : BindJoinSource(planner::block_of(sourced), query, store, troubles),
      setting_(setting),
      sourced_(*sourced.as<sparql::Sourced>()),
      selected_(setting_.datasets.set_of(sourced_.datasets)) {
  const auto cell_of = [&](const sparql::Node& node) -> Cell {
    if (const auto* term = std::get_if<rdf::Term>(&node)) return {term->view()};
    const auto column = std::ranges::find(variables_, std::get<sparql::Variable>(node)) - variables_.begin();
    return {.column = static_cast<std::size_t>(column)};
  };
  for (const sparql::Triple* triple : planner::triples_of(sourced)) {
    triples_.push_back({cell_of(triple->subject), cell_of(triple->predicate), cell_of(triple->object)});
  }
  for (const planner::DatasetId id : sourced_.datasets) {
    targets_[setting_.datasets[id].endpoint].rows += rows_in(setting_.datasets[id]);
  }
}

double GroupSource::rows_in(const planner::Dataset& dataset) const {
  std::uint64_t most = 0;
  for (const auto& [subject, predicate, object] : triples_) {
    const std::uint64_t stated =
        planner::stated_matches(dataset, {subject.constant, predicate.constant, object.constant});
    if (stated == 0) return std::numeric_limits<double>::infinity();
    most = std::max(most, stated);
  }
  return static_cast<double>(most);
}

void GroupSource::ask(RowView key) {
  const auto [number, is_new] = keys_.insert(key);
  // No request can name a blank node. What its endpoint has to say of it came together with it.
  if (!is_new || std::ranges::any_of(key, [&](TermId id) { return store_.dictionary[id].is_blank(); })) return;
  for (const std::string& endpoint : planner::endpoints_of(planner::members(datasets_for(key)), setting_.datasets)) {
    send(endpoint, number);
  }
}

planner::DatasetSet GroupSource::datasets_for(RowView key) const {
  const auto from_key = [&](const Cell& cell) { return !cell.constant.bound() && key[cell.column] != no_term; };
  const auto term = [&](const Cell& cell) {
    return from_key(cell) ? store_.dictionary[key[cell.column]] : cell.constant;
  };
  planner::DatasetSet possible = selected_;
  for (const auto& triple : triples_) {
    if (std::ranges::none_of(triple, from_key)) continue;
    planner::rules::Selected pattern{term(triple[0]), term(triple[1]), term(triple[2]), selected_};
    planner::rules::single_step(setting_.datasets, pattern,
                                [&](auto /*rule*/, const planner::DatasetSet& kept) { pattern.datasets &= kept; });
    // The datasets of a single endpoint may each have their part in one solution.
    if (pattern.datasets.none() || targets_.size() > 1) possible &= pattern.datasets;
  }
  return possible;
}

void GroupSource::send(const std::string& endpoint, Position key) {
  Target& target = targets_.at(endpoint);
  if (target.has_all) return;
  const bool is_unbound = std::ranges::all_of(keys_[key], [](TermId id) { return id == no_term; });
  ++target.keys;
  if (is_unbound ||
      (target.keys >= sparql::max_block_keys && target.rows <= rows_worth_a_key * static_cast<double>(target.keys))) {
    target.has_all = true;
    withdraw(endpoint);
    key = keys_.insert(std::vector<TermId>(variables_.size())).first;
  }
  enqueue(endpoint, key);
}

sparql::RemoteSelect GroupSource::select(const Block& block) const {
  sparql::RemoteSelect select = BindJoinSource::select(block);
  select.limit = sourced_.limit;
  select.distinct = sourced_.limit.has_value();
  return select;
}

void GroupSource::receive(const Block& block, const sparql::RemoteRows& rows) {
  Loader loader(store_);
  rdf::PackedTerms::Reader reader(rows.terms);
  std::vector<rdf::TermView> row(variables_.size());
  bool has_blanks = false;
  for (std::uint64_t i = 0; i < rows.count; ++i) {
    std::ranges::generate(row, [&] { return reader.next(); });
    if (std::ranges::any_of(row, &rdf::TermView::is_blank)) {
      has_blanks = true;
    } else {
      add(row, loader);
    }
  }
  if (!rows.cause.empty()) report({Trouble::Effect::short_answer, block.endpoint, rows.cause});

  Target& target = targets_.at(block.endpoint);
  if (!has_blanks || target.blanks == Target::Blanks::fetched) return;
  if (target.blanks == Target::Blanks::fetched_in_part) {
    report({Trouble::Effect::short_answer, block.endpoint,
            "gave blank nodes that cannot be matched with its earlier ones"});
  } else if (std::ranges::find(target.set_aside, block.keys) == target.set_aside.end()) {
    target.set_aside.push_back(block.keys);
  }
}

void GroupSource::add(std::span<const rdf::TermView> row, Loader& loader) {
  if (!std::ranges::all_of(row, &rdf::TermView::bound)) return;
  const auto term = [&](const Cell& cell) { return cell.constant.bound() ? cell.constant : row[cell.column]; };
  for (const auto& [subject, predicate, object] : triples_) loader.add(term(subject), term(predicate), term(object));
}

std::optional<std::string> GroupSource::endpoint_with_blanks() const {
  for (const auto& [endpoint, target] : targets_) {
    if (!target.set_aside.empty()) return endpoint;
  }
  return std::nullopt;
}

std::vector<std::string> GroupSource::blank_patterns(const std::string& endpoint, bool keys_are_final) {
  const auto found = targets_.find(endpoint);
  if (found == targets_.end() || names_.empty()) return {};
  Target& target = found->second;
  std::vector<std::vector<Position>> blocks = std::exchange(target.set_aside, {});
  const bool for_any_key = !keys_are_final || setting_.repeats || blocks.size() > max_blank_blocks;
  target.blanks = for_any_key ? Target::Blanks::fetched : Target::Blanks::fetched_in_part;
  if (for_any_key) blocks = {std::vector<Position>()};

  std::string filter;
  for (const std::string& name : names_)
    filter += (filter.empty() ? " FILTER(isBlank(?" : " || isBlank(?") + name + ")";
  std::vector<std::string> patterns;
  patterns.reserve(blocks.size());
  for (const std::vector<Position>& keys : blocks) patterns.push_back(joined_with(keys).append(filter).append(")"));
  return patterns;
}

}  // namespace wend::evaluation
