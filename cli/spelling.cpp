#include "cli/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace wend::cli {
namespace {

/// Two letters that are swapped count as two.
constexpr std::size_t most_slips = 2;

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion_for(std::string_view typed, const std::vector<std::string>& known) {
  const auto slips = [&](const std::string& word) {
    return typed.size() > most_slips && word.starts_with(typed) ? 0 : edit_distance(typed, word);
  };
  const auto nearest = std::ranges::min_element(known, {}, slips);
  return nearest != known.end() && slips(*nearest) <= most_slips ? "; did you mean " + *nearest + "?" : "";
}

}  // namespace wend::cli
