#include "rdf/readers/html/open_elements.hpp"

#include <algorithm>
#include <array>
#include <boost/unordered/unordered_flat_map.hpp>

#include "rdf/readers/html/lexer.hpp"

namespace wend::rdf::html {
namespace {

/// Each ends a paragraph, and is not ended by the end tag of an inline element around it.
constexpr std::string_view blocks =
    " address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer form "
    "h1 h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol p pre section summary table tbody td tfoot th thead tr ul ";

/// The end tag of any heading ends the open one.
constexpr std::string_view headings = " h1 h2 h3 h4 h5 h6 ";
/// They are no blocks, but their end tags end the blocks that are open inside them.
constexpr std::string_view block_holders = " applet button caption marquee object ";

/// A start tag among `starts` ends the open elements among `closed`, but not across an element among `bounds`.
struct ImpliedEnd {
  std::string_view starts;
  std::string_view closed;
  std::string_view bounds;
};

constexpr auto implied_ends = std::to_array<ImpliedEnd>({
    {blocks, " p ", " button object caption td th table "},
    {" li ", " li ", " ul ol menu dir table "},
    {" dd dt ", " dd dt ", " dl table "},
    {" td th ", " td th ", " table "},
    {" tr ", " tr td th caption colgroup ", " table "},
    {" tbody thead tfoot ", " tbody thead tfoot tr td th caption colgroup ", " table "},
    {" option ", " option ", " select datalist "},
    {" optgroup ", " option optgroup ", " select "},
    {" rt rp ", " rt rp ", " ruby "},
    {" a ", " a ", " td th object "},
});

constexpr std::string_view void_elements =
    " area base basefont br col embed frame hr img input keygen link meta param source track wbr ";

}  // namespace

/// What the lists above say of one name. Bit `i` of a mask is for `implied_ends[i]`.
struct OpenElements::Traits {
  bool is_block = false, is_heading = false, holds_blocks = false, is_void = false;
  unsigned starts = 0, closed = 0, bounds = 0;
};

const OpenElements::Traits& OpenElements::traits_of(std::string_view name) {
  static const auto known = [] {
    boost::unordered_flat_map<std::string_view, Traits> all;
    for (const std::string_view each : words_of(blocks)) all[each].is_block = true;
    for (const std::string_view each : words_of(headings)) all[each].is_heading = true;
    for (const std::string_view each : words_of(block_holders)) all[each].holds_blocks = true;
    for (const std::string_view each : words_of(void_elements)) all[each].is_void = true;
    for (std::size_t i = 0; i < implied_ends.size(); ++i) {
      for (const std::string_view each : words_of(implied_ends[i].starts)) all[each].starts |= 1U << i;
      for (const std::string_view each : words_of(implied_ends[i].closed)) all[each].closed |= 1U << i;
      for (const std::string_view each : words_of(implied_ends[i].bounds)) all[each].bounds |= 1U << i;
    }
    return all;
  }();
  static constexpr Traits ordinary;
  const auto found = known.find(name);
  return found == known.end() ? ordinary : found->second;
}

void OpenElements::push(std::string_view name) { open_.push_back({std::string(name), &traits_of(name)}); }

bool OpenElements::innermost_is_void() const { return open_.back().traits->is_void; }

std::size_t OpenElements::left_by_start_tag(std::string_view name) const {
  std::size_t left = size();
  const bool in_head = !open_.empty() && open_.back().name == "head";
  if (in_head && !is_among(name, " base link meta noscript script style template title ")) --left;
  unsigned rules = traits_of(name).starts;
  for (std::size_t i = size(); rules != 0 && i-- > 0;) {
    rules &= ~open_[i].traits->bounds;
    if ((rules & open_[i].traits->closed) != 0) left = std::min(left, i);
  }
  return left;
}

std::size_t OpenElements::left_by_end_tag(std::string_view name) const {
  if (name == "body" || name == "html") return size();  // What follows these still belongs to the body.
  const Traits& tag = traits_of(name);
  const bool ends_blocks = tag.is_block || tag.holds_blocks;
  for (std::size_t i = size(); i-- > 0;) {
    const auto& [its_name, traits] = open_[i];
    if (its_name == name || (tag.is_heading && traits->is_heading)) return i;
    if (its_name == "table" || (traits->is_block && !ends_blocks && its_name != "p")) break;
  }
  return size();
}

}  // namespace wend::rdf::html
