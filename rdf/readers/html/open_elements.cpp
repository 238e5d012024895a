#include "rdf/readers/html/open_elements.hpp"

#include <algorithm>
#include <array>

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

}  // namespace

bool is_void_element(std::string_view name) {
  return is_among(name, " area base basefont br col embed frame hr img input keygen link meta param source track wbr ");
}

void OpenElements::push(std::string_view name) { open_.push_back({std::string(name), is_among(name, blocks)}); }

std::size_t OpenElements::left_by_start_tag(std::string_view name) const {
  std::size_t left = size();
  const bool in_head = !open_.empty() && open_.back().name == "head";
  if (in_head && !is_among(name, " base link meta noscript script style template title ")) --left;
  for (const ImpliedEnd& rule : implied_ends) {
    if (is_among(name, rule.starts)) left = std::min(left, outermost(rule.closed, rule.bounds));
  }
  return left;
}

std::size_t OpenElements::left_by_end_tag(std::string_view name) const {
  if (name == "body" || name == "html") return size();  // What follows these still belongs to the body.
  const bool ends_blocks = is_among(name, blocks) || is_among(name, block_holders);
  const bool is_heading = is_among(name, headings);
  for (std::size_t i = size(); i-- > 0;) {
    if (open_[i].name == name || (is_heading && is_among(open_[i].name, headings))) return i;
    if (open_[i].name == "table" || (open_[i].is_block && !ends_blocks && open_[i].name != "p")) break;
  }
  return size();
}

std::size_t OpenElements::outermost(std::string_view closed, std::string_view bounds) const {
  std::size_t found = size();
  for (std::size_t i = size(); i-- > 0;) {
    if (is_among(open_[i].name, bounds)) break;
    if (is_among(open_[i].name, closed)) found = i;
  }
  return found;
}

}  // namespace wend::rdf::html
