#include "evaluation/operators/sort.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <numeric>
#include <ranges>

#include "sparql/sort_key.hpp"

namespace wend::evaluation {

void Sort::flush(Row /*origin*/) {
  std::vector<Position> order(rows_.size());
  std::iota(order.begin(), order.end(), 0);
  for (const Key& key : std::views::reverse(keys_)) {
    const std::vector<std::uint32_t> rank = ranks(key.slot);
    std::ranges::stable_sort(order, [&](Position a, Position b) {
      environment().step();
      return key.descending ? rank[b] < rank[a] : rank[a] < rank[b];
    });
  }
  for (const Position at : order) {
    if (!pass(rows_[at])) break;
  }
  rows_ = {};
}

std::vector<std::uint32_t> Sort::ranks(Slot slot) const {
  boost::unordered_flat_map<TermId, std::uint32_t> numbers;
  std::vector<rdf::TermView> terms;
  std::vector<std::uint32_t> result(rows_.size());
  for (Position at = 0; at < rows_.size(); ++at) {
    checkpoint();
    const TermId term = rows_[at][slot];
    const auto [entry, is_new] = numbers.try_emplace(term, static_cast<std::uint32_t>(terms.size()));
    if (is_new) terms.push_back(environment().store.dictionary[term]);
    result[at] = entry->second;
  }
  for (const rdf::TermView term : terms) environment().evaluator.check_limits(term);
  const std::vector<std::uint32_t> rank = sparql::rank_terms(terms);
  for (std::uint32_t& number : result) number = rank[number];
  return result;
}

}  // namespace wend::evaluation
