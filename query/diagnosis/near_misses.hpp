#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "protocol/messages.hpp"
#include "rdf/term.hpp"

namespace wend::query {

/// Subject, predicate and object. An unbound term matches anything.
using ConstantPattern = std::array<rdf::Term, 3>;

/// The constants of a query for which the data has something similar: the likeliest few for each.
class NearMisses {
 public:
  /// Notes the terms by which the triple just fails to match the pattern, if it does. `url` is that of its document.
  void compare(const ConstantPattern& pattern, const std::array<rdf::TermView, 3>& triple, std::string_view url);
  void add(protocol::NearMiss miss);

  /// The likeliest first.
  [[nodiscard]] const std::vector<protocol::NearMiss>& all() const { return misses_; }

 private:
  std::vector<protocol::NearMiss> misses_;
};

/// Looks for near misses among the triples that a query's filter drops from a document. Those never reach the store, so
/// the diagnosis cannot look at them later. It gives up on a huge document.
class DroppedTriples {
 public:
  DroppedTriples(std::span<const ConstantPattern> patterns, std::string_view url) : patterns_(patterns), url_(url) {}

  void look_at(const std::array<rdf::TermView, 3>& triple);
  [[nodiscard]] const std::vector<protocol::NearMiss>& near_misses() const { return found_.all(); }

 private:
  static constexpr std::uint64_t max_comparisons = 500'000;

  std::span<const ConstantPattern> patterns_;
  std::string_view url_;
  NearMisses found_;
  std::uint64_t comparisons_ = 0;
};

/// What the documents of one query have shown, for the diagnosis of an empty answer.
struct Observations {
  /// After so many triples, or after its first row, a query no longer looks for near misses in what it drops.
  static constexpr std::uint64_t max_examined = 200'000;

  void add(protocol::Document& document);
  [[nodiscard]] bool seek_near_misses(const protocol::Stats& stats) const {
    return stats.rows == 0 && statements < max_examined;
  }

  std::uint64_t statements = 0;  ///< Kept or dropped.
  NearMisses near_misses;
};

}  // namespace wend::query
