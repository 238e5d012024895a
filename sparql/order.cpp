#include "sparql/order.hpp"

#include <algorithm>
#include <numeric>

#include "sparql/sort_key.hpp"

namespace wend::sparql {

std::vector<std::uint32_t> rank_terms(std::span<const rdf::TermView> terms) {
  const std::vector<SortKey> keys(terms.begin(), terms.end());
  std::vector<std::uint32_t> sorted(terms.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  const auto is_before = [&](std::uint32_t left, std::uint32_t right) { return keys[left] < keys[right]; };
  std::ranges::sort(sorted, is_before);

  std::vector<std::uint32_t> ranks(terms.size());
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    ranks[sorted[i]] = ranks[sorted[i - 1]] + (is_before(sorted[i - 1], sorted[i]) ? 1 : 0);
  }
  return ranks;
}

}  // namespace wend::sparql
