#pragma once

#include <boost/dynamic_bitset/dynamic_bitset.hpp>
#include <vector>

#include "planner/federation/dataset.hpp"

namespace wend::planner {

/// One bit for each dataset of a store.
using DatasetSet = boost::dynamic_bitset<>;

inline std::vector<DatasetId> members(const DatasetSet& set) {
  std::vector<DatasetId> ids;
  for (auto id = set.find_first(); id != DatasetSet::npos; id = set.find_next(id)) {
    ids.push_back(static_cast<DatasetId>(id));
  }
  return ids;
}

/// The members of which `holds` is true.
template <class Predicate>
DatasetSet those(DatasetSet set, Predicate holds) {
  for (auto id = set.find_first(); id != DatasetSet::npos; id = set.find_next(id)) {
    set[id] = holds(static_cast<DatasetId>(id));
  }
  return set;
}

}  // namespace wend::planner
