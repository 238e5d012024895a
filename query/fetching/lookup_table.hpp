#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "query/fetching/lookup.hpp"

namespace wend::query {

/// The look-ups that wait for each document. Documents have dense numbers, and most wait in the order of those, so this
/// takes less time and memory than a hash table.
class LookupTable {
 public:
  using Lookups = boost::container::small_vector<Lookup, 1>;

  void add(std::uint32_t document, const Lookup& lookup) {
    if (document >= places_.size()) places_.resize(document + 1, rdf::nowhere);
    if (places_[document] == rdf::nowhere) places_[document] = vacant_place();
    lists_[places_[document]].push_back(lookup);
  }

  // These two throw if no look-up waits for the document.
  [[nodiscard]] const Lookups& at(std::uint32_t document) const { return lists_.at(places_.at(document)); }
  Lookups take(std::uint32_t document) {
    Lookups taken = std::exchange(lists_.at(places_.at(document)), {});
    vacant_.push_back(std::exchange(places_[document], rdf::nowhere));
    return taken;
  }

 private:
  rdf::Position vacant_place() {
    if (vacant_.empty()) {
      lists_.emplace_back();
      return static_cast<rdf::Position>(lists_.size() - 1);
    }
    const rdf::Position place = vacant_.back();
    vacant_.pop_back();
    return place;
  }

  std::vector<rdf::Position> places_;  ///< In `lists_`, for each document.
  std::deque<Lookups> lists_;
  std::vector<rdf::Position> vacant_;
};

}  // namespace wend::query
