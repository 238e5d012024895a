#include "rdf/dictionary.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <boost/container/static_vector.hpp>

#include "base/checkpoint.hpp"
#include "rdf/packed_terms.hpp"

namespace wend::rdf {
namespace {

constexpr std::size_t first_page_size = 4096;
constexpr std::size_t largest_page_size = std::size_t{1} << 20U;

std::uint64_t hash_of(TermView term) {
  const auto hash = [](std::string_view text) { return text.empty() ? 0 : XXH3_64bits(text.data(), text.size()); };
  return hash(term.value) + 3 * hash(term.language.empty() ? term.datatype : term.language);
}

}  // namespace

Dictionary::Dictionary() : packed_(1), kinds_(1) {}

TermId Dictionary::intern(TermView term) {
  checkpoint(1 + term.value.size() / 256);
  if (!term.bound()) return no_term;
  const std::uint64_t hash = hash_of(term);
  if (const TermId known = find(term, hash); known != no_term) return known;
  const auto id = static_cast<TermId>(packed_.size());
  packed_.push_back(keep(term));
  kinds_.push_back(term.kind);
  ids_.add(hash, id);
  return id;
}

TermId Dictionary::find(TermView term) const { return find(term, hash_of(term)); }

TermId Dictionary::find(TermView term, std::uint64_t hash) const {
  const Position found = ids_.find(hash, [&](TermId id) { return (*this)[id] == term; });
  return found == nowhere ? no_term : found;
}

void Dictionary::prefetch(std::span<const TermView> terms) const {
  // The slot leads to the id, and that to the text. Each of the three is asked for, for all terms, before any is read.
  boost::container::static_vector<std::uint64_t, 48> hashes;
  boost::container::static_vector<TermId, 48> ids;
  for (const TermView& term : terms.first(std::min(terms.size(), hashes.capacity())))
    ids_.prefetch(hashes.emplace_back(hash_of(term)));
  for (const std::uint64_t hash : hashes) {
    if (const Position id = ids_.candidate(hash); id != nowhere) __builtin_prefetch(&packed_[ids.emplace_back(id)]);
  }
  for (const TermId id : ids) {
    __builtin_prefetch(&packed_[id].front());
    __builtin_prefetch(&packed_[id].back());
  }
}

TermId Dictionary::new_blank() { return intern(TermView::blank("b" + std::to_string(blanks_++))); }

TermView Dictionary::operator[](TermId id) const {
  std::string_view bytes = packed_[id];
  return unpack(bytes);
}

std::string_view Dictionary::keep(TermView term) {
  const std::size_t most = most_packed_bytes(term);
  if (pages_.empty() || pages_.back().capacity() - pages_.back().size() < most) {
    pages_.emplace_back().reserve(std::max(most, std::clamp(page_bytes_, first_page_size, largest_page_size)));
    page_bytes_ += pages_.back().capacity();
  }
  std::string& page = pages_.back();
  const std::size_t start = page.size();
  pack(page, term);
  return std::string_view(page).substr(start);
}

}  // namespace wend::rdf
