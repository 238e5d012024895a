#include "rdf/dictionary.hpp"

#include <algorithm>

#include "base/checkpoint.hpp"
#include "rdf/packed_terms.hpp"

namespace wend::rdf {
namespace {

constexpr std::size_t first_page_size = 4096;
constexpr std::size_t largest_page_size = std::size_t{1} << 20U;

}  // namespace

Dictionary::Dictionary() : packed_(1), kinds_(1) {}

TermId Dictionary::intern(TermView term) {
  checkpoint(1 + term.value.size() / 256);
  if (const TermId known = find(term); known != no_term || !term.bound()) return known;
  const auto id = static_cast<TermId>(packed_.size());
  packed_.push_back(keep(scratch_));
  kinds_.push_back(term.kind);
  ids_.emplace(packed_.back(), id);
  return id;
}

TermId Dictionary::find(TermView term) const {
  scratch_.clear();
  pack(scratch_, term);
  const auto found = ids_.find(scratch_);
  return found == ids_.end() ? no_term : found->second;
}

TermId Dictionary::new_blank() { return intern(TermView::blank("b" + std::to_string(blanks_++))); }

TermView Dictionary::operator[](TermId id) const {
  std::string_view bytes = packed_[id];
  return unpack(bytes);
}

std::string_view Dictionary::keep(std::string_view packed) {
  if (pages_.empty() || pages_.back().capacity() - pages_.back().size() < packed.size()) {
    pages_.emplace_back().reserve(std::max(packed.size(), std::clamp(page_bytes_, first_page_size, largest_page_size)));
    page_bytes_ += pages_.back().capacity();
  }
  std::string& page = pages_.back();
  page += packed;
  return std::string_view(page).substr(page.size() - packed.size());
}

}  // namespace wend::rdf
