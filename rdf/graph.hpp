#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "rdf/chains.hpp"
#include "rdf/dictionary.hpp"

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

inline Quad masked(Quad quad, Mask mask) {
  for (unsigned i = 0; i < quad.size(); ++i) quad[i] = (mask >> i & 1U) != 0 ? quad[i] : no_term;
  return quad;
}

/// A set of quads in the order of their arrival. An index is built when a key of its shape is first sought.
class Graph {
 public:
  /// `places` are those that every quad has.
  explicit Graph(Mask places = triple_mask) : places_(places) {}

  /// False if the quad was there already.
  bool insert(const Quad& quad);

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
  Mask places_;
  std::vector<Quad> quads_;
  boost::unordered_flat_map<Quad, Position, IdsHash> positions_;
  mutable std::array<Chains<Quad, IdsHash>, quad_mask> indexes_;
};

}  // namespace wend::rdf
