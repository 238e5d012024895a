#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rdf/chains.hpp"
#include "rdf/dictionary.hpp"
#include "rdf/hash_index.hpp"

namespace wend::rdf {

/// Subject, predicate, object and graph name. As a key, `no_term` matches anything.
using Quad = std::array<TermId, 4>;

/// Bit `i` is set if place `i` of a quad is given.
using Mask = std::uint8_t;
inline constexpr Mask triple_mask = 0b0111;
inline constexpr Mask quad_mask = 0b1111;

inline Mask mask_of(const Quad& quad) {
  Mask mask = 0;
  for (unsigned i = 0; i < quad.size(); ++i) mask |= static_cast<Mask>(quad[i] != no_term ? 1U << i : 0U);
  return mask;
}

inline Quad masked(const Quad& quad, Mask mask) {
  const auto place = [&](unsigned i) { return (mask >> i & 1U) != 0 ? quad[i] : no_term; };
  return {place(0), place(1), place(2), place(3)};
}

/// Whether the quad has each term that the key gives.
inline bool fits(const Quad& quad, const Quad& key) {
  const auto place_fits = [&](unsigned i) { return key[i] == no_term || key[i] == quad[i]; };
  return place_fits(1) && place_fits(2) && place_fits(0) && place_fits(3);
}

/// A set of quads in the order of their arrival. An index is built when a key of its shape is first sought.
class Graph {
 public:
  /// `places` are those that every quad has.
  explicit Graph(Mask places = triple_mask) : places_(places) {}

  /// False if the quad was there already.
  bool insert(const Quad& quad);

  /// Has the processor start to load what `insert` will read for these quads.
  void prefetch(std::span<const Quad> quads) const;

  /// The oldest quad that fits the key, or `nowhere`.
  [[nodiscard]] Position first(const Quad& key) const;
  /// The next one that fits a key of this shape. Positions ascend; the last is followed by one at or past `size()`.
  [[nodiscard]] Position next(Mask mask, Position position) const;

  /// `visit` must not insert.
  template <class Visit>
  void for_each(const Quad& key, Visit visit) const {
    const Mask mask = mask_of(key);
    for (Position at = first(key); at < size(); at = next(mask, at)) visit(quads_[at]);
  }
  [[nodiscard]] bool contains(const Quad& key) const { return first(key) < size(); }

  [[nodiscard]] const Quad& operator[](Position position) const { return quads_[position]; }
  [[nodiscard]] Position size() const { return static_cast<Position>(quads_.size()); }

 private:
  [[nodiscard]] Position position_of(const Quad& quad) const;

  Mask places_;
  std::vector<Quad> quads_;
  HashIndex positions_;
  mutable std::array<Chains<Quad, IdsHash>, quad_mask> indexes_;
};

}  // namespace wend::rdf
