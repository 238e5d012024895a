#include "actors/row_memory.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <functional>

#include "base/memory.hpp"
#include "rdf/triple_term.hpp"

namespace wend::actors {

void RowMemory::sift(protocol::Rows& rows, bool repeatable) {
  // No query is stopped for this memory, so it grows only while the process has plenty.
  if (!repeatable || rows.guessed || !memory::has_room_for(memory::limit() / 4)) whole_ = false;
  const std::uint32_t width = rows.count == 0 ? 0 : rows.terms.size / rows.count;
  protocol::Rows kept{.guessed = rows.guessed};
  std::string_view rest = rows.terms.bytes;
  for (std::uint32_t i = 0; i < rows.count; ++i) {
    std::string_view row = rest;
    for (std::uint32_t column = 0; column < width; ++column) {
      if (rdf::holds_blank_node(rdf::unpack(rest))) whole_ = false;  // Its label would differ in another run.
    }
    row.remove_suffix(rest.size());
    const Digest digest{std::hash<std::string_view>()(row), boost::hash<std::string_view>()(row)};
    const auto known = whole_ ? rows_.try_emplace(digest).first : rows_.find(digest);
    if (rows_.size() > max_rows) whole_ = false;
    if (known != rows_.end()) {
      if (++known->second.in_this_run <= known->second.given) continue;
      ++known->second.given;
    }
    kept.terms.bytes += row;
    kept.terms.size += width;
    ++kept.count;
  }
  rows = std::move(kept);
}

void RowMemory::begin_run() {
  for (auto& [digest, count] : rows_) count.in_this_run = 0;
}

bool RowMemory::has_unconfirmed_rows() const {
  return std::ranges::any_of(rows_, [](const auto& row) { return row.second.in_this_run < row.second.given; });
}

}  // namespace wend::actors
