#include "evaluation/remote/bind_join_source.hpp"

#include <algorithm>
#include <charconv>

#include "evaluation/remote/values_block.hpp"
#include "planner/federation/remote_patterns.hpp"
#include "planner/monotone.hpp"
#include "planner/walk.hpp"
#include "sparql/query_text.hpp"
#include "sparql/xsd/names.hpp"

namespace wend::evaluation {
namespace {

/// Keys go in one block only if they agree in this for each term.
std::string kind_of(rdf::TermView term) {
  if (may_be_refused(term)) return std::string(term.datatype);
  return !term.bound() ? "unbound" : is_string(term) ? "string" : !term.datatype.empty() ? "typed" : "resource";
}

sparql::Variables subjects_in(const sparql::Pattern& pattern) {
  sparql::Variables subjects;
  planner::for_each_pattern(pattern, [&](const sparql::Pattern& part) {
    const auto* triple = part.as<sparql::Triple>();
    if (const auto* subject = triple != nullptr ? std::get_if<sparql::Variable>(&triple->subject) : nullptr)
      subjects.insert(*subject);
  });
  return subjects;
}

bool is_floating_point(rdf::TermView term) {
  const std::string_view type = sparql::xsd::local_name(term.datatype);
  return type == "double" || type == "float";
}

}  // namespace

BindJoinSource::BindJoinSource(const Shape& shape, RemoteContext& context)
    : context_(context),
      variables_(shape.variables),
      text_(sparql::to_text(shape.sent, context.query, sparql::Iris::full)),
      repeats_(planner::repeatability_of(shape.sent, shape.whole.as<sparql::Service>() != nullptr)),
      whole_(shape.whole),
      is_set_(shape.is_set),
      is_subquery_(shape.sent.as<sparql::Select>() != nullptr),
      is_monotone_(planner::is_monotone(shape.whole)) {
  const sparql::Variables subjects = subjects_in(shape.sent);
  for (const sparql::Variable variable : variables_) {
    is_subject_.push_back(subjects.contains(variable));
    names_.push_back(context.query.name_of(variable));
    is_keyed_.push_back(shape.keyed.contains(variable));
  }
}

// Keys.

std::vector<TermId> BindJoinSource::key_of(RowView values) const {
  std::vector<TermId> key(values.begin(), values.end());
  std::optional<std::size_t> string;
  bool has_subject = false;
  for (std::size_t column = 0; column < variables_.size(); ++column) {
    const rdf::TermView term = store_.dictionary[key[column]];
    // An endpoint that speaks SPARQL 1.1 would refuse the terms of 1.2.
    const bool can_go = is_keyed_[column] && !term.needs_1_2();
    if (can_go && is_string(term) && !string) string = column;
    // A blank node also tells that the key is not to be sent.
    has_subject |= can_go && ((is_subject_[column] && term.is_iri()) || term.is_blank());
    if (!can_go || is_string(term)) key[column] = no_term;
  }
  // A string goes alone, so only where no subject tells more.
  if (string && !has_subject) {
    std::fill_n(key.begin(), variables_.size(), no_term);
    key[*string] = values[*string];
  }
  return key;
}

Position BindJoinSource::ask(RowView key) {
  const auto [number, is_new] = keys_.insert(key);
  if (!is_new) return number;
  if (KeyShape shape = shape_of(key); std::ranges::find(shapes_, shape) == shapes_.end()) {
    shapes_.push_back(std::move(shape));
    check_spellings();
  }
  route(number);
  return number;
}

std::vector<Position> BindJoinSource::keys_of(RowView solution) const {
  std::vector<Position> found;
  for (const KeyShape& shape : shapes_) {
    const std::vector<TermId> key = key_in(solution, shape);
    const Position number = shape_of(key) == shape ? keys_.find(key) : rdf::nowhere;
    if (number != rdf::nowhere) found.push_back(number);
  }
  return found;
}

bool BindJoinSource::is_matched_by_value(Position key) const {
  return std::ranges::any_of(keys_[key], [&](TermId id) { return !store_.dictionary[id].datatype.empty(); });
}

bool BindJoinSource::is_unbound(Position key) const {
  return std::ranges::all_of(keys_[key].first(variables_.size()), [](TermId id) { return id == no_term; });
}

// Blocks.

void BindJoinSource::enqueue(const std::string& endpoint, Position key) {
  std::size_t bytes = 0;
  std::vector<std::string> kinds;
  bool goes_alone = is_unbound(key);
  for (const TermId id : keys_[key].first(variables_.size())) {
    const rdf::TermView term = store_.dictionary[id];
    bytes += term.value.size() + term.datatype.size();
    kinds.push_back(kind_of(term));
    goes_alone = goes_alone || is_unwritable(term);
  }
  if (goes_alone) return full_.push_back({endpoint, {key}});

  const auto block = filling_.try_emplace({endpoint, std::move(kinds)}).first;
  Filling& filling = block->second;
  filling.keys.push_back(key);
  filling.bytes += bytes;
  if (filling.keys.size() < sparql::max_block_keys && filling.bytes < max_block_bytes) return;
  full_.push_back({endpoint, std::move(filling.keys)});
  filling_.erase(block);
}

void BindJoinSource::withdraw(const std::string& endpoint) {
  const auto is_emptied = [&](const std::string& its_endpoint, std::vector<Position>& keys) {
    if (its_endpoint == endpoint) std::erase_if(keys, [&](Position key) { return !is_matched_by_value(key); });
    return keys.empty();
  };
  for (auto block = filling_.begin(); block != filling_.end();) {
    block = is_emptied(block->first.first, block->second.keys) ? filling_.erase(block) : std::next(block);
  }
  for (Block& block : std::exchange(full_, {})) {
    if (!is_emptied(block.endpoint, block.keys)) full_.push_back(std::move(block));
  }
}

std::vector<Block> BindJoinSource::take_blocks(bool all) {
  if (all) {
    for (auto& [kind, filling] : std::exchange(filling_, {})) full_.push_back({kind.first, std::move(filling.keys)});
  }
  return std::exchange(full_, {});
}

/// Has a block that was too long, or that one of its keys may have spoiled, sent again in halves.
bool BindJoinSource::split(const Block& block, const sparql::RemoteRows& failure) {
  if (block.keys.size() < 2) return false;
  if (failure.state != sparql::RemoteRows::State::too_long) {
    const std::size_t answers = has_answered(block.endpoint) ? answered_.at(block.endpoint) : 0;
    if (!failure.is_refused || splits_[block.endpoint] >= max_fruitless_splits + answers) return false;
    ++splits_[block.endpoint];
  }
  const auto middle = block.keys.begin() + std::ssize(block.keys) / 2;
  full_.push_back({block.endpoint, {block.keys.begin(), middle}});
  full_.push_back({block.endpoint, {middle, block.keys.end()}});
  return true;
}

// Requests.

ValuesBlock BindJoinSource::joined_with_keys(SentBlock& sent) const {
  std::vector<std::vector<rdf::TermView>> keys;
  for (const Position key : sent.block.keys) {
    std::vector<rdf::TermView>& terms = keys.emplace_back();
    for (const TermId id : keys_[key].first(variables_.size())) terms.push_back(store_.dictionary[id]);
  }
  ValuesBlock values(keys, text_, {names_, number_name_, context_.cased_tags, !is_set_});
  sent.has_number = values.has_number;
  for (const std::size_t place : values.numbered) sent.numbered.push_back(sent.block.keys[place]);
  return values;
}

std::vector<std::string> BindJoinSource::columns_of(const SentBlock& sent) const {
  std::vector<std::string> columns = names_;
  if (sent.has_number) columns.push_back(number_name_);
  return columns;
}

sparql::RemoteSelect BindJoinSource::plain_select(SentBlock& sent, bool distinct) const {
  const ValuesBlock values = joined_with_keys(sent);
  const std::string& where = values.text;
  sparql::RemoteSelect select{.endpoint = sent.block.endpoint, .variables = columns_of(sent), .repeats = repeats_};
  // Virtuoso ignores LIMIT and OFFSET around a DISTINCT subquery, so a subquery that stands alone becomes the query.
  if (is_subquery_ && !distinct && where == text_) {
    select.query = text_.substr(text_.find("SELECT"), text_.rfind('}') - text_.find("SELECT"));
    return select;
  }
  select.query = distinct || values.repeats_rows ? "SELECT DISTINCT" : "SELECT";
  for (const std::string& name : select.variables) select.query += " ?" + name;
  select.query += (select.variables.empty() ? " * WHERE { " : " WHERE { ") + where + " }";
  return select;
}

// Answers.

void BindJoinSource::receive(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader) {
  if (split(sent.block, rows)) return;
  if (rows.state == sparql::RemoteRows::State::whole) ++answered_[sent.block.endpoint];
  take(sent, rows, loader);
}

std::optional<std::pair<Position, std::size_t>> BindJoinSource::origin_of(const SentBlock& sent,
                                                                          std::span<const rdf::TermView> row) const {
  if (sent.block.keys.empty()) return std::pair{rdf::nowhere, 0};
  std::size_t number = sent.numbered.size();
  const bool has_number = sent.has_number && row.back().bound();
  if (has_number) std::from_chars(row.back().value.begin(), row.back().value.end(), number);
  if (has_number && !sent.numbered.empty()) {
    return number < sent.numbered.size() ? std::optional(std::pair{sent.numbered[number], number}) : std::nullopt;
  }
  const RowView first = keys_[sent.block.keys.front()];
  std::vector<TermId> echo(first.begin(), first.end());
  for (std::size_t column = 0; column < variables_.size(); ++column) {
    if (first[column] == no_term) continue;
    echo[column] = store_.dictionary.find(row[column]);
    if (echo[column] == no_term) return std::nullopt;
  }
  // The keys of a block are in the order of their numbers.
  const Position key = keys_.find(echo);
  if (!std::ranges::binary_search(sent.block.keys, key)) return std::nullopt;
  return std::pair{key, number};
}

bool BindJoinSource::respells(std::span<const rdf::TermView> row, Position key) const {
  for (std::size_t column = 0; key != rdf::nowhere && column < variables_.size(); ++column) {
    if (keys_[key][column] != no_term && store_.dictionary[keys_[key][column]] != row[column]) return true;
  }
  return false;
}

void BindJoinSource::add(SentBlock& sent, std::span<const rdf::TermView> row, bool from_virtuoso, Loader& loader) {
  const std::string& endpoint = sent.block.endpoint;
  const auto origin = origin_of(sent, row);
  if (!origin) return report({Trouble::Effect::short_answer, endpoint, "gave rows that fit nothing that it was sent"});
  const auto [key, number] = *origin;
  if (from_virtuoso) check_rounding(endpoint, row);

  std::vector<TermId> solution(variables_.size());
  for (std::size_t column = 0; column < solution.size(); ++column) {
    const TermId given = key == rdf::nowhere ? no_term : keys_[key][column];
    if (from_virtuoso && given != no_term && store_.dictionary[given].datatype != row[column].datatype) {
      return report({Trouble::Effect::short_answer, endpoint,
                     "has matched ?" + names_[column] + " to values of another datatype, whose rows are left out"});
    }
    solution[column] = given != no_term ? given : loader.intern(row[column]);
    if (given == no_term && !row[column].datatype.empty() && is_used_outside(column))
      context_.spellings.watch(solution[column], endpoint);
  }
  if (respelling_endpoint_.empty() && respells(row, key)) {
    respelling_endpoint_ = endpoint;
    check_spellings();
  }
  keep(sent, std::move(solution), number);
}

/// Every answer that has a solution has it as often as the pattern does, so their counts are not added up.
void BindJoinSource::keep(SentBlock& sent, std::vector<TermId> solution, std::size_t number) {
  if (!is_set_ && std::ranges::count(is_keyed_, true) == 0) return solutions_.add(solution);
  if (is_set_) {
    const auto is_rounded = [&](TermId id) {
      return !rounding_endpoint_.empty() && is_floating_point(store_.dictionary[id]);
    };
    // The second line of a lone key repeats the rows of the first.
    const bool is_repeat = sent.block.keys.size() == 1 && number == 1;
    if (solutions_.add_up_to(solution, 1) || is_repeat || std::ranges::none_of(solution, is_rounded)) return;
    return report({Trouble::Effect::short_answer, rounding_endpoint_,
                   "prints floating-point values with six digits, so that different rows may count as one"});
  }
  solution.push_back(static_cast<TermId>(number));
  const Position seen = sent.seen.insert(solution).first;
  sent.times.resize(sent.seen.size());
  solution.pop_back();
  solutions_.add_up_to(solution, ++sent.times[seen]);
}

bool BindJoinSource::is_used_outside(std::size_t column) {
  if (!used_outside_) used_outside_ = planner::variables_used_outside(whole_, context_.query.pattern);
  return used_outside_->contains(variables_[column]);
}

void BindJoinSource::check_rounding(const std::string& endpoint, std::span<const rdf::TermView> row) {
  for (std::size_t column = 0; column < variables_.size(); ++column) {
    if (!is_floating_point(row[column])) continue;
    rounding_endpoint_ = endpoint;
    if (!is_used_outside(column) || std::exchange(has_reported_rounding_, true)) continue;
    report({Trouble::Effect::wrong_answer, endpoint,
            "prints the floating-point values of ?" + names_[column] +
                " with six digits, and the query computes with them"});
  }
}

/// A row that leaves a variable unbound would meet one solution twice: with the endpoint's spelling, and with a key's.
void BindJoinSource::check_spellings() {
  if (respelling_endpoint_.empty() || shapes_.size() < 2) return;
  report({Trouble::Effect::wrong_answer, respelling_endpoint_,
          "spells some literals otherwise than they were sent, so their rows may count twice"});
}

void BindJoinSource::report_shortfall(const std::string& endpoint, const sparql::RemoteRows& rows) {
  if (rows.cause.empty()) return;
  const bool may_be_wrong = !is_monotone_ && rows.state == sparql::RemoteRows::State::cut;
  report({may_be_wrong ? Trouble::Effect::wrong_answer : Trouble::Effect::short_answer, endpoint, rows.cause});
}

}  // namespace wend::evaluation
