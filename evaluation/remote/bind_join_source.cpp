#include "evaluation/remote/bind_join_source.hpp"

#include <algorithm>

#include "rdf/iri.hpp"
#include "sparql/query_text.hpp"
#include "sparql/variables.hpp"

namespace wend::evaluation {
namespace {

/// Real data has IRIs with spaces and the like, which SPARQL has no way to write.
bool is_unwritable(rdf::TermView term) {
  return term.is_iri() && std::ranges::any_of(term.value, rdf::is_banned_in_iri);
}

}  // namespace

BindJoinSource::BindJoinSource(const sparql::Pattern& pattern, const sparql::Query& query, Store& store,
                               std::vector<Trouble>& troubles)
    : store_(store), text_(sparql::to_text(pattern, query, sparql::Iris::full)), troubles_(troubles) {
  for (const sparql::Variable variable : sparql::in_scope(pattern)) {
    variables_.push_back(variable);
    names_.push_back(query.name_of(variable));
  }
}

void BindJoinSource::enqueue(const std::string& endpoint, Position key) {
  std::vector<bool> bound;
  std::size_t bytes = 0;
  bool unwritable = false;
  for (const TermId id : keys_[key].first(variables_.size())) {
    const rdf::TermView term = store_.dictionary[id];
    bound.push_back(term.bound());
    bytes += term.value.size() + term.datatype.size();
    unwritable = unwritable || is_unwritable(term);
  }
  if (unwritable || std::ranges::count(bound, true) == 0) return full_.push_back({endpoint, {key}});

  const auto block = filling_.try_emplace({endpoint, std::move(bound)}).first;
  Filling& filling = block->second;
  filling.keys.push_back(key);
  filling.bytes += bytes;
  if (filling.keys.size() < sparql::max_block_keys && filling.bytes < max_block_bytes) return;
  full_.push_back({endpoint, std::move(filling.keys)});
  filling_.erase(block);
}

void BindJoinSource::withdraw(const std::string& endpoint) {
  std::erase_if(filling_, [&](const auto& entry) { return entry.first.first == endpoint; });
  std::erase_if(full_, [&](const Block& block) { return block.endpoint == endpoint; });
}

std::vector<Block> BindJoinSource::take_blocks(bool all) {
  if (all) {
    for (auto& [place, filling] : std::exchange(filling_, {})) full_.push_back({place.first, std::move(filling.keys)});
  }
  return std::exchange(full_, {});
}

bool BindJoinSource::split(const Block& block) {
  if (block.keys.size() < 2) return false;
  const auto middle = block.keys.begin() + std::ssize(block.keys) / 2;
  full_.push_back({block.endpoint, {block.keys.begin(), middle}});
  full_.push_back({block.endpoint, {middle, block.keys.end()}});
  return true;
}

sparql::RemoteSelect BindJoinSource::select(const Block& block) const {
  return {.endpoint = block.endpoint, .variables = names_, .where = "{ " + joined_with(block.keys) + " }"};
}

std::string BindJoinSource::joined_with(const std::vector<Position>& keys) const {
  std::vector<std::size_t> columns;
  std::string names;
  std::string filters;
  for (std::size_t column = 0; column < names_.size() && !keys.empty(); ++column) {
    const rdf::TermView term = store_.dictionary[keys_[keys.front()][column]];
    if (is_unwritable(term)) {
      filters += " FILTER(STR(?" + names_[column] + ") = " + rdf::to_ntriples(rdf::TermView::literal(term.value)) + ")";
    } else if (term.bound()) {
      columns.push_back(column);
      names += " ?" + names_[column];
    }
  }
  if (columns.empty()) return text_ + filters;

  const bool is_table = columns.size() > 1;
  std::string out = is_table ? "VALUES (" + names + " ) {" : "VALUES" + names + " {";
  for (const Position key : keys) {
    if (is_table) out += " (";
    for (const std::size_t column : columns) rdf::append_ntriples(out += ' ', store_.dictionary[keys_[key][column]]);
    if (is_table) out += " )";
  }
  return out + " } " + text_ + filters;
}

}  // namespace wend::evaluation
