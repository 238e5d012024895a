#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "planner/federation/dataset_set.hpp"

namespace wend::planner {

/// Finds datasets by the beginnings of IRIs: URI spaces, or vocabularies.
class PrefixIndex {
 public:
  using Prefixes = std::map<std::string, std::vector<DatasetId>>;

  PrefixIndex() = default;
  PrefixIndex(Prefixes prefixes, std::size_t datasets);

  /// The datasets that have a prefix of the IRI.
  [[nodiscard]] DatasetSet matching(std::string_view iri) const;
  /// Those, and the datasets that have a prefix within one of the IRI's, the empty one aside.
  [[nodiscard]] DatasetSet near(std::string_view iri) const;
  /// The datasets that match some IRI which one of these matches too.
  [[nodiscard]] DatasetSet overlapping(const DatasetSet& datasets) const;
  /// Those of the datasets that overlap another of them.
  [[nodiscard]] DatasetSet clashing(const DatasetSet& datasets) const;

 private:
  static constexpr std::size_t none = -1;

  struct Entry {
    std::string prefix;
    std::vector<DatasetId> datasets;
    std::size_t parent = none;  ///< The longest other prefix that this one starts with.
  };

  [[nodiscard]] std::size_t longest_prefix_of(std::string_view iri) const;
  /// The entry `from` or the nearest of its ancestors that the text starts with.
  [[nodiscard]] std::size_t climb(std::size_t from, std::string_view text) const;

  std::vector<Entry> entries_;  ///< Sorted, so that a parent comes before its children.
  std::size_t datasets_ = 0;
};

}  // namespace wend::planner
