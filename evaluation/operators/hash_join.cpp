#include "evaluation/operators/hash_join.hpp"

#include <algorithm>
#include <functional>

#include "sparql/functions/functions.hpp"

namespace wend::evaluation {

std::size_t equality_hash(rdf::TermView term) {
  return std::hash<std::string>()(sparql::functions::equality_key(term).value);
}

bool HashJoin::meet(std::size_t side, Row row) {
  if (sealed_ && std::exchange(last_tag_, row[tag_]) != row[tag_]) sides_ = {};
  Key key{row[tag_], 0};
  if (keys_) {
    const TermId value = (*keys_)[side].value(row);
    if (value == no_term) return true;
    key.second = equality_hash(environment().store.dictionary[value]);
  }
  sides_[side].rows.push_back(row);
  sides_[side].by_key.add(key);

  const Side& other = sides_[1 - side];
  pair_.resize(row.size());
  for (Position at = other.by_key.first(key); at != rdf::nowhere; at = other.by_key.next(at)) {
    // The two agree wherever both are bound, and a pair is tentative if either is.
    std::ranges::transform(row, other.rows[at], pair_.begin(), [](TermId a, TermId b) { return std::max(a, b); });
    if (!pass(pair_)) return false;
  }
  return true;
}

}  // namespace wend::evaluation
