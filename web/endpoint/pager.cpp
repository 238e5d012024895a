#include "web/endpoint/pager.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "web/endpoint/answer.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

using State = sparql::RemoteRows::State;
using Blanks = sparql::RemoteSelect::Blanks;
using Repeats = sparql::RemoteSelect::Repeats;

/// The rows in a page, at first, of an answer that is too large for one response.
constexpr std::uint64_t first_page_size = 10'000;

bool is_usual_cap(std::uint64_t rows) {
  if (rows < 10) return false;
  return rows % 10 == 0 || rows % 25 == 0 || std::has_single_bit(rows) || rows % 1000 == 1 || rows % 1000 == 999;
}

/// Whether an answer of so many rows may have stopped at a cap. A multiple of `max_block_keys` is not suspect, since a
/// full block of bindings often gives one.
bool may_be_cap(std::uint64_t rows) {
  return is_usual_cap(rows) || (rows >= least_odd_cap && rows % sparql::max_block_keys != 0);
}

sparql::RemoteRows cut(sparql::RemoteRows rows, std::string cause) {
  rows.state = State::cut;
  rows.cause = std::move(cause);
  return rows;
}

/// Whether some rows differ. Two consecutive pages of sorted rows can be equal only if none do.
bool has_different_rows(const sparql::RemoteRows& rows) {
  const std::string_view bytes = rows.terms.bytes;
  const std::size_t row_size = bytes.size() / rows.count;
  return bytes.substr(row_size) != bytes.substr(0, bytes.size() - row_size);
}

/// Whether a count from a VoID description may be rounded, and so may equal a cap by chance. Such counts are 1, 2, 2.5
/// or 5 times a power of ten, or thousands.
bool may_be_estimate(std::uint64_t count) {
  if (count % 1000 == 0) return true;
  while (count % 10 == 0) count /= 10;
  return count == 1 || count == 2 || count == 25 || count == 5;
}

bool announces_cap(const Response& response) { return !field_value(response.headers, "x-sparql-maxrows").empty(); }

/// Virtuoso 7.2 announces its cap whenever it is reached. A proxy may drop that header, so a count that looks like a
/// cap is still checked.
bool would_announce_cap(const Response& response, std::uint64_t rows) {
  const std::string server = field_value(response.headers, "server");
  return server.starts_with("Virtuoso/") && server >= "Virtuoso/07.20" && rows % 1000 != 0;
}

/// Calls `visit` with the packed terms of each row.
template <class Visit>
void for_each_packed_row(const sparql::RemoteRows& rows, std::size_t width, Visit visit) {
  std::string_view rest = rows.terms.bytes;
  for (std::uint64_t row = 0; row < rows.count; ++row) {
    const std::string_view start = rest;
    for (std::size_t column = 0; column < width; ++column) rdf::unpack(rest);
    visit(start.substr(0, start.size() - rest.size()));
  }
}

/// A graph has no order, so it cannot be asked for in pages.
sparql::RemoteRows graph_in(const Response& response, const std::string& endpoint) {
  sparql::RemoteRows rows = read_graph(response, endpoint);
  const bool is_round = rows.count >= least_odd_cap && (rows.count % 100 == 0 || rows.count % 1000 == 1);
  if (rows.state != State::whole || !(announces_cap(response) || is_round)) return rows;
  std::string cause = "its answer may stop at a cap of " + std::to_string(rows.count) + " triples";
  return cut(std::move(rows), std::move(cause));
}

}  // namespace

EndpointPager::EndpointPager(sparql::RemoteSelect select, std::uint64_t& most_rows)
    : select_(std::move(select)), most_rows_(&most_rows) {}

std::string EndpointPager::query() const {
  if (phase_ == Phase::plain) return select_.query;
  if (phase_ == Phase::paging) return page_query();
  // Whether a row follows does not depend on the order, and sorting that far may be refused.
  sparql::QueryParts check = parts_;
  check.order.clear();
  check.offset += cap_;
  check.limit = 1;
  return check.text();
}

std::string EndpointPager::page_query() const {
  std::string variables;
  for (const std::string& name : select_.variables) variables += (variables.empty() ? "?" : " ?") + name;
  sparql::QueryParts page = parts_;
  // The query's own keys may leave ties, which another request could break in another way.
  page.order += page.order.empty() || variables.empty() ? variables : " " + variables;
  if (sorts_in_subquery_) {
    const sparql::QueryParts sorted{.head = page.head, .body = page.body, .order = page.order, .values = page.values};
    page = {.prologue = page.prologue,
            .head = "SELECT " + (variables.empty() ? "*" : variables),
            .dataset = page.dataset,
            .body = "WHERE { { " + sorted.text() + " } }"};
  }
  page.offset = parts_.offset + paged_;
  page.limit = parts_.limit ? std::min(page_size_, *parts_.limit - paged_) : page_size_;
  return page.text();
}

sparql::RemoteRows EndpointPager::receive(const Response& response) {
  if (select_.gives_graph) return graph_in(response, select_.endpoint);
  if (tries_another_way(response)) return {State::more};
  const std::string label_prefix = paged_ == 0 ? "" : "page " + std::to_string(paged_) + " ";
  sparql::RemoteRows rows = read_answer(response, select_.variables, label_prefix);
  if (rows.state != State::whole) {
    if (phase_ == Phase::plain || (phase_ == Phase::paging && cap_ == 0 && paged_ == 0)) return rows;
    // What came before is right, and of more use than the start of another order.
    return release("its answer may stop at a row cap, and asking for the rest failed: " + rows.cause);
  }
  if (phase_ == Phase::checking) return after_check(rows);
  return phase_ == Phase::plain ? after_plain(std::move(rows), response) : after_page(std::move(rows), response);
}

bool EndpointPager::tries_another_way(const Response& response) {
  // Virtuoso sorts only so many rows for a LIMIT and an OFFSET, but any number in a subquery.
  const bool too_deep = response.status >= 400 && response.body.find("SR353") != std::string::npos;
  const bool too_large = response.outcome == Outcome::too_large && select_.blanks != Blanks::joined && page_size_ != 1;
  if (!(too_deep && !sorts_in_subquery_) && !too_large) return false;
  if (phase_ == Phase::checking || select_.repeats == Repeats::never || select_.variables.empty()) return false;
  sorts_in_subquery_ |= too_deep;
  if (phase_ == Phase::plain) {
    parts_ = sparql::QueryParts::of(select_.query);
    page_size_ = std::min(first_page_size, parts_.limit.value_or(first_page_size));
  } else if (too_large) {
    page_size_ = (page_size_ + 3) / 4;
  }
  phase_ = Phase::paging;
  return true;
}

sparql::RemoteRows EndpointPager::after_plain(sparql::RemoteRows rows, const Response& response) {
  const bool has_all = rows.count == select_.most_rows && !may_be_estimate(rows.count);
  const bool is_suspect =
      !has_all && rows.count >= *most_rows_ && may_be_cap(rows.count) && !would_announce_cap(response, rows.count);
  *most_rows_ = std::max(*most_rows_, rows.count);
  if (rows.count == 0 || !(is_suspect || announces_cap(response))) return rows;
  parts_ = sparql::QueryParts::of(select_.query);
  if (parts_.limit && rows.count >= *parts_.limit) return rows;
  phase_ = Phase::checking;
  cap_ = rows.count;

  // After an OFFSET, the pages may skip other rows than this response has skipped.
  if (select_.repeats != Repeats::always || parts_.offset > 0 || has_temporary_labels(rows)) {
    held_ = std::move(rows);
    return {State::more};
  }
  for_each_packed_row(rows, select_.variables.size(), [&](std::string_view row) { ++to_come_[std::string(row)]; });
  given_ = rows.count;
  rows.state = State::more;
  return rows;
}

sparql::RemoteRows EndpointPager::after_check(const sparql::RemoteRows& rows) {
  if (rows.count == 0) return release();
  const std::string capped = "its answer stops at " + std::to_string(cap_) + " rows";
  // Around a DISTINCT subquery, Virtuoso heeds LIMIT and OFFSET only with an ORDER BY, which pages have. They can show
  // that they are ignored too only if their rows can be told apart.
  row_follows_ = rows.count == 1;
  if (!row_follows_ && (!has_different_rows(rows) || has_temporary_labels(rows))) {
    return release(capped + ", and it ignores LIMIT and OFFSET");
  }
  if (select_.repeats == Repeats::never) return release(capped + ", and its random values would differ in each page");
  if (select_.blanks == Blanks::joined && has_temporary_labels(held_)) {
    return release(capped + ", and its blank nodes cannot be matched from one page to the next");
  }
  phase_ = Phase::paging;
  page_size_ = cap_;
  return {State::more};
}

sparql::RemoteRows EndpointPager::after_page(sparql::RemoteRows rows, const Response& response) {
  if (rows.count > page_size_ || (rows.count > 1 && rows.terms.bytes == last_page_ && has_different_rows(rows))) {
    return release("its answer stops at a row cap, and it ignores LIMIT or OFFSET");
  }
  held_ = {};
  last_page_ = rows.terms.bytes;
  paged_ += rows.count;
  if (has_temporary_labels(rows)) ++pages_with_labels_;
  // An endpoint whose cap is below the size of a page gives less than was asked for.
  const bool is_full =
      rows.count > 0 && (rows.count == page_size_ || announces_cap(response) || (cap_ == 0 && may_be_cap(rows.count)));
  keep_new(rows);

  if (!parts_.limit || given_ < *parts_.limit) {
    if (is_full) {
      rows.state = State::more;
      return rows;
    }
    if (row_follows_ && paged_ <= cap_) {
      return cut(std::move(rows),
                 "its answer stops at " + std::to_string(cap_) + " rows, also when asked for in pages");
    }
    if (!to_come_.empty()) return cut(std::move(rows), "its pages lack some rows of its first answer");
  }
  if (pages_with_labels_ > 1 && select_.blanks != Blanks::set_aside) {
    return cut(std::move(rows), "its blank nodes cannot be matched from one page to the next");
  }
  return rows;
}

void EndpointPager::keep_new(sparql::RemoteRows& page) {
  const std::size_t width = select_.variables.size();
  rdf::PackedTerms kept;
  const std::uint64_t given_before = given_;
  for_each_packed_row(page, width, [&](std::string_view row) {
    if (const auto early = to_come_.find(std::string(row)); early != to_come_.end()) {
      if (--early->second == 0) to_come_.erase(early);
    } else if (!parts_.limit || given_ < *parts_.limit) {
      kept.bytes += row;
      kept.size += static_cast<std::uint32_t>(width);
      ++given_;
    }
  });
  page.terms = std::move(kept);
  page.count = given_ - given_before;
}

sparql::RemoteRows EndpointPager::release(std::string shortfall) {
  sparql::RemoteRows rows = std::exchange(held_, {});
  return shortfall.empty() ? rows : cut(std::move(rows), std::move(shortfall));
}

}  // namespace wend::web
