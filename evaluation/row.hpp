#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "rdf/chains.hpp"
#include "rdf/dictionary.hpp"

namespace wend::evaluation {

using rdf::no_term;
using rdf::Position;
using rdf::TermId;

/// A partial solution. All rows of a pass are equally wide, and `no_term` is an unbound variable.
using Row = std::span<TermId>;
using RowView = std::span<const TermId>;
using Slot = std::uint32_t;
using Slots = std::vector<Slot>;

/// This slot says how far a row can be trusted.
inline constexpr Slot standing = 0;
inline constexpr TermId proven = 0;       ///< No later triple can take it back.
inline constexpr TermId tentative = 1;    ///< It may not hold in the end, and only drives look-ups.
inline constexpr TermId first_guess = 2;  ///< From here on, the number of a guess: see `Evaluation::detour`.

/// A constant or a slot.
struct Place {
  TermId constant = no_term;
  Slot slot = 0;

  [[nodiscard]] bool is_slot() const { return slot != 0; }
  [[nodiscard]] TermId in(RowView row) const { return is_slot() ? row[slot] : constant; }
};

/// Appends the values of some slots.
inline void gather(RowView row, const Slots& slots, std::vector<TermId>& values) {
  for (const Slot slot : slots) values.push_back(row[slot]);
}

/// Rows of one width, which the first of them sets. They lie in pages, so a long list is never copied as it grows.
class RowList {
 public:
  void push_back(RowView row) {
    width_ = row.size();
    if (size_ / rows_a_page == pages_.size()) pages_.emplace_back().reserve(size_ == 0 ? 0 : rows_a_page * width_);
    pages_.back().insert(pages_.back().end(), row.begin(), row.end());
    ++size_;
  }
  /// Lasts until the next `push_back`.
  [[nodiscard]] Row operator[](Position at) {
    return Row(pages_[at / rows_a_page]).subspan(at % rows_a_page * width_, width_);
  }
  [[nodiscard]] RowView operator[](Position at) const {
    return RowView(pages_[at / rows_a_page]).subspan(at % rows_a_page * width_, width_);
  }
  [[nodiscard]] Position size() const { return size_; }

 private:
  static constexpr Position rows_a_page = 1024;

  std::vector<std::vector<TermId>> pages_;
  std::size_t width_ = 0;
  Position size_ = 0;
};

/// Distinct rows of one width, numbered in the order of their arrival.
class RowSet {
 public:
  /// The row's number, and whether it is new.
  std::pair<Position, bool> insert(RowView row) {
    if (const Position known = find(row); known != rdf::nowhere) return {known, false};
    rows_.push_back(row);
    by_hash_.add(rdf::IdsHash()(row), size() - 1);
    return {size() - 1, true};
  }
  [[nodiscard]] Position find(RowView row) const {
    return by_hash_.find(rdf::IdsHash()(row), [&](Position at) { return std::ranges::equal(rows_[at], row); });
  }
  [[nodiscard]] RowView operator[](Position at) const { return rows_[at]; }
  [[nodiscard]] Position size() const { return rows_.size(); }

 private:
  RowList rows_;
  rdf::HashIndex by_hash_;
};

}  // namespace wend::evaluation
