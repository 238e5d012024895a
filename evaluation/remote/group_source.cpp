#include "evaluation/remote/group_source.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "evaluation/remote/values_block.hpp"
#include "planner/federation/estimates.hpp"
#include "planner/federation/remote_patterns.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/query_parts.hpp"

namespace wend::evaluation {
namespace {

/// Once more than a block of keys is due, a pattern is fetched whole if it has no more rows than this for each key.
constexpr double rows_worth_a_key = 3;
/// With more blocks than this, the one request for blank nodes would be too long to name their keys.
constexpr std::size_t max_blank_blocks = 2;

/// The pattern inside a DISTINCT projection, which the request itself makes so that its keys stand inside.
const sparql::Pattern& pattern_sent_for(const sparql::Sourced& sourced) {
  const sparql::Pattern& sent = sourced.sent.front();
  return sourced.is_set && sent.as<sparql::Select>() != nullptr ? sent.operands.front() : sent;
}

bool has_blank_node(std::span<const rdf::TermView> row) { return std::ranges::any_of(row, rdf::holds_blank_node); }

}  // namespace

GroupSource::GroupSource(const sparql::Pattern& sourced, RemoteContext& context, Setting setting)
    : BindJoinSource({sourced, pattern_sent_for(*sourced.as<sparql::Sourced>()), planner::columns_of(sourced),
                      planner::keyed_variables(sourced), sourced.as<sparql::Sourced>()->is_set},
                     context),
      setting_(setting),
      sourced_(*sourced.as<sparql::Sourced>()),
      is_projection_(&pattern_sent_for(sourced_) != sourced_.sent.data()),
      selected_(setting_.datasets.set_of(sourced_.datasets)) {
  const auto cell_of = [&](const sparql::Node& node) -> Cell {
    if (const auto* term = std::get_if<rdf::Term>(&node)) return {term->view()};
    const auto column = std::ranges::find(variables_, std::get<sparql::Variable>(node));
    if (column == variables_.end()) return {};
    return {.column = column - variables_.begin()};
  };
  // Descriptions tell of the default graph only.
  if (!sourced_.graph) {
    for (const sparql::Triple* triple : planner::required_triples(sourced)) {
      triples_.push_back({cell_of(triple->subject), cell_of(triple->predicate), cell_of(triple->object)});
    }
  }
  for (const planner::DatasetId id : sourced_.datasets) {
    targets_[setting_.datasets[id].endpoint].rows += rows_in(setting_.datasets[id]);
  }
}

std::vector<std::string> GroupSource::endpoints() const {
  return planner::endpoints_of(sourced_.datasets, setting_.datasets);
}

double GroupSource::rows_in(const planner::Dataset& dataset) const {
  constexpr double unknown = std::numeric_limits<double>::infinity();
  if (triples_.empty() || !sourced_.is_set) return unknown;
  std::uint64_t most = 0;
  for (const auto& [subject, predicate, object] : triples_) {
    const std::uint64_t stated =
        planner::stated_matches(dataset, {subject.constant, predicate.constant, object.constant});
    if (stated == 0) return unknown;
    most = std::max(most, stated);
  }
  return static_cast<double>(most);
}

void GroupSource::route(Position key) {
  // No request can name a blank node. What its endpoint has to say of it came together with it.
  if (std::ranges::any_of(keys_[key], [&](TermId id) { return store_.dictionary[id].is_blank(); })) return;
  const planner::DatasetSet datasets = datasets_for(keys_[key]);
  for (const std::string& endpoint : planner::endpoints_of(planner::members(datasets), setting_.datasets)) {
    send(endpoint, key);
  }
}

planner::DatasetSet GroupSource::datasets_for(RowView key) const {
  const auto from_key = [&](const Cell& cell) { return cell.column && key[*cell.column] != no_term; };
  const auto term = [&](const Cell& cell) {
    return cell.column ? store_.dictionary[key[*cell.column]] : cell.constant;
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
  // Only the endpoint knows which of its literals it takes for the key's.
  if (is_matched_by_value(key)) return enqueue(endpoint, key);
  if (target.has_all) return;
  ++target.keys;
  if (is_unbound(key) ||
      (target.keys >= sparql::max_block_keys && target.rows <= rows_worth_a_key * static_cast<double>(target.keys))) {
    target.has_all = true;
    withdraw(endpoint);
    key = keys_.insert(std::vector<TermId>(variables_.size())).first;
  }
  enqueue(endpoint, key);
}

sparql::RemoteSelect GroupSource::select(SentBlock& sent) {
  Target& target = targets_.at(sent.block.endpoint);
  if (target.is_alone && target.blanks == Target::Blanks::not_fetched && is_unbound(sent.block.keys.front())) {
    sent.keeps_blanks = true;
    target.blanks = Target::Blanks::fetched;
    target.set_aside.clear();
  }
  sparql::RemoteSelect select = plain_select(sent, is_projection_ || (sourced_.is_set && sourced_.limit));
  if (!sent.keeps_blanks) select.blanks = sparql::RemoteSelect::Blanks::set_aside;
  if (triples_.size() == 1 && !sent.has_number && std::isfinite(target.rows) && setting_.datasets.trust().partitions) {
    select.most_rows = static_cast<std::uint64_t>(target.rows);
  }
  if (sourced_.limit) select.query += " LIMIT " + std::to_string(*sourced_.limit);
  if (const std::string dataset = planner::dataset_clauses(context_.query); !dataset.empty()) {
    sparql::QueryParts parts = sparql::QueryParts::of(select.query);
    parts.dataset = dataset;
    select.query = parts.text();
  }
  return select;
}

void GroupSource::take(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader) {
  const std::size_t width = columns_of(sent).size();
  report_shortfall(sent.block.endpoint, rows);
  if (sent.keeps_blanks || repeats_ == sparql::RemoteSelect::Repeats::always) {
    return for_each_row(rows, width, [&](auto row) {
      !sent.keeps_blanks&& has_blank_node(row) ? set_aside(sent, row) : add(sent, row, rows.from_virtuoso, loader);
    });
  }
  // A second request may choose other rows, so all must come from the same one.
  sent.held.push_back(rows);
  if (rows.state == sparql::RemoteRows::State::more) return;
  for (const sparql::RemoteRows& part : sent.held) {
    for_each_row(part, width, [&](auto row) {
      if (has_blank_node(row)) set_aside(sent, row);
    });
  }
  if (!targets_.at(sent.block.endpoint).set_aside.empty()) return;
  for (const sparql::RemoteRows& part : sent.held) {
    for_each_row(part, width, [&](auto row) { add(sent, row, part.from_virtuoso, loader); });
  }
}

void GroupSource::keep(SentBlock& sent, std::vector<TermId> solution, std::size_t number) {
  for (std::size_t column = 0; column < solution.size(); ++column) {
    if (!is_keyed_[column] || solution[column] != no_term) continue;
    return report(
        {Trouble::Effect::short_answer, sent.block.endpoint, "gave rows without a value for ?" + names_[column]});
  }
  for (std::size_t i = 0; setting_.follows_links && i < triples_.size(); ++i) {
    const auto id_of = [&](const Cell& cell) {
      return cell.column ? solution[*cell.column] : store_.dictionary.intern(cell.constant);
    };
    store_.triples.insert({id_of(triples_[i][0]), id_of(triples_[i][1]), id_of(triples_[i][2])});
  }
  BindJoinSource::keep(sent, std::move(solution), number);
}

// Blank nodes.

/// Whether the endpoint may have blank nodes inside triple terms.
bool GroupSource::may_hide_blanks(const std::string& endpoint) const {
  return context_.query.has_1_2_syntax || context_.hiding_blanks.contains(endpoint);
}

void GroupSource::set_aside(const SentBlock& sent, std::span<const rdf::TermView> row) {
  const std::string& endpoint = sent.block.endpoint;
  Target& target = targets_.at(endpoint);
  const auto origin = origin_of(sent, row);
  const bool is_respelled = origin && respells(row, origin->first);
  const bool hides_blank =
      std::ranges::any_of(row, [](rdf::TermView term) { return term.is_triple() && rdf::holds_blank_node(term); });
  if (hides_blank) context_.hiding_blanks.insert(endpoint);
  if (target.blanks != Target::Blanks::not_fetched) {
    const bool was_skipped = target.skipped_triple_terms && hides_blank;
    if (target.blanks == Target::Blanks::fetched && !is_respelled && !was_skipped) return;
    return report(
        {Trouble::Effect::short_answer, endpoint, "gave blank nodes that cannot be matched with its earlier ones"});
  }
  target.set_aside_respelled |= is_respelled;
  if (std::ranges::find(target.set_aside, sent.block.keys) == target.set_aside.end()) {
    target.set_aside.push_back(sent.block.keys);
  }
  std::vector<TermId> values;
  for (const rdf::TermView term : row.first(variables_.size())) {
    values.push_back(rdf::holds_blank_node(term) ? no_term : store_.dictionary.intern(term));
  }
  set_aside_.insert(values);
}

std::optional<std::string> GroupSource::endpoint_with_blanks() const {
  for (const auto& [endpoint, target] : targets_) {
    if (!target.set_aside.empty()) return endpoint;
  }
  return std::nullopt;
}

std::vector<GroupSource::Branch> GroupSource::take_blank_branches(const std::string& endpoint) {
  const auto found = targets_.find(endpoint);
  if (found == targets_.end() || names_.empty()) return {};
  Target& target = found->second;
  const std::vector<std::vector<Position>> blocks = std::exchange(target.set_aside, {});
  target.blanks = Target::Blanks::fetched;
  if (target.has_all && blocks.empty()) {
    target.narrowed.emplace();
    return {};
  }
  std::vector<Branch> branches;
  const auto add_branch = [&](const std::string& start, const std::vector<Position>& keys) {
    Branch& branch = branches.emplace_back(Branch{.sent = {{endpoint, keys}}});
    branch.pattern = start + joined_with_keys(branch.sent).text;
  };
  if (repeats_ != sparql::RemoteSelect::Repeats::always) {
    target.has_all = true;
    add_branch("", {});
    return branches;
  }

  const auto anchors =
      anchor_ && !setting_.is_step ? anchor_->first->values_of(anchor_->second, endpoint) : std::nullopt;
  const bool goes_by_keys = keys_are_final_ && blocks.size() <= max_blank_blocks;
  if (goes_by_keys) {
    if (!target.has_all) target.blanks = Target::Blanks::fetched_for_keys;
    for (const std::vector<Position>& keys : blocks) add_branch("", keys);
  } else {
    for (const std::string& anchor : anchors.value_or(std::vector<std::string>{""})) add_branch(anchor, {});
    if (target.set_aside_respelled) {
      report({Trouble::Effect::short_answer, endpoint, "gave blank nodes for literals that it spells in another way"});
    }
  }
  target.skipped_triple_terms = !may_hide_blanks(endpoint);
  if (goes_by_keys || anchors) target.narrowed.emplace();
  for (Branch& branch : branches) {
    if (target.narrowed) target.narrowed->push_back(branch.pattern);
    branch.pattern += blank_filter(names_, may_hide_blanks(endpoint));
  }
  return branches;
}

std::optional<std::vector<std::string>> GroupSource::values_of(sparql::Variable variable,
                                                               const std::string& endpoint) const {
  const auto target = targets_.find(endpoint);
  const bool asks_it = target != targets_.end();
  const std::optional<std::vector<std::string>> narrowed =
      asks_it ? target->second.narrowed : std::vector<std::string>();
  const bool is_all_there = asks_it && targets_.size() == 1 && !target->second.has_all;
  if (!narrowed || !(keys_are_final_ || is_all_there)) return std::nullopt;
  const auto column = static_cast<std::size_t>(std::ranges::find(variables_, variable) - variables_.begin());
  const std::span<const std::string> name = std::span(names_).subspan(column, 1);

  std::vector<std::string> patterns;
  // While keys may still come, the values are known only as the solutions of what was anchored before.
  const std::string filter = keys_are_final_ ? blank_filter(name, may_hide_blanks(endpoint)) : "";
  for (const std::string& pattern : *narrowed) {
    patterns.emplace_back("{ SELECT DISTINCT ?")
        .append(name.front())
        .append(" { ")
        .append(pattern)
        .append(filter)
        .append(" } } ");
  }
  if (!keys_are_final_) return patterns;

  std::set<TermId> values;
  for (Position at = 0; at < solutions().size(); ++at) values.insert(solutions()[at][column]);
  for (Position at = 0; at < set_aside_.size(); ++at) values.insert(set_aside_[at][column]);
  std::erase_if(values, [&](TermId id) { return id == no_term || store_.dictionary[id].is_blank(); });
  if (values.size() > max_blank_blocks * sparql::max_block_keys) return std::nullopt;
  std::string listed;
  for (const TermId id : values) {
    const rdf::TermView term = store_.dictionary[id];
    if (!term.is_iri() || is_unwritable(term)) return std::nullopt;
    rdf::append_ntriples(listed += ' ', term);
  }
  if (!listed.empty()) patterns.push_back("VALUES ?" + name.front() + " {" + listed + " } ");
  return patterns;
}

std::string blank_filter(std::span<const std::string> names, bool or_triple_term) {
  // Virtuoso cannot compile a lone isBlank in a branch of a UNION, so the list always ends with `false`.
  std::string filter = " FILTER(";
  for (const std::string& name : names) {
    filter += "isBlank(?" + name + ") || ";
    if (or_triple_term)
      filter.append("(!isIRI(?").append(name).append(") && !isLiteral(?").append(name).append(")) || ");
  }
  return filter + "false)";
}

}  // namespace wend::evaluation
