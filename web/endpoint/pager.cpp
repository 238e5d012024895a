#include "web/endpoint/pager.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "web/endpoint/answer.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

using State = sparql::RemoteRows::State;

/// For an answer that is larger than a document may be.
constexpr std::uint64_t first_page_size = 10'000;

bool is_usual_cap(std::uint64_t rows) {
  if (rows < 10) return false;
  return rows % 10 == 0 || rows % 25 == 0 || std::has_single_bit(rows) || rows % 1000 == 1 || rows % 1000 == 999;
}

/// Full blocks of bindings give multiples of their size all the time.
bool may_be_cap(std::uint64_t rows) {
  return is_usual_cap(rows) || (rows >= least_odd_cap && rows % sparql::max_block_keys != 0);
}

sparql::RemoteRows cut(sparql::RemoteRows rows, std::string cause) {
  rows.state = State::cut;
  rows.cause = std::move(cause);
  return rows;
}

/// Pages of sorted rows can only be equal if all their rows are.
bool has_different_rows(const sparql::RemoteRows& rows) {
  const std::string_view bytes = rows.terms.bytes;
  const std::size_t row_size = bytes.size() / rows.count;
  return bytes.substr(row_size) != bytes.substr(0, bytes.size() - row_size);
}

}  // namespace

EndpointPager::EndpointPager(sparql::RemoteSelect select, std::uint64_t& most_rows)
    : select_(std::move(select)), most_rows_(&most_rows) {}

std::string EndpointPager::query() const {
  std::string variables;
  for (const std::string& name : select_.variables) variables += " ?" + name;
  const std::string projection = variables.empty() ? " *" : variables;
  std::string text = (select_.distinct ? "SELECT DISTINCT" : "SELECT") + projection + " WHERE " + select_.where;
  if (phase_ == Phase::plain) return select_.limit ? text + " LIMIT " + std::to_string(*select_.limit) : text;
  if (phase_ == Phase::checking) return text + " LIMIT 1 OFFSET " + std::to_string(cap_);

  if (!variables.empty()) text += " ORDER BY" + variables;
  if (sorts_in_subquery_) text = "SELECT" + projection + " WHERE { { " + text + " } }";
  return text + " LIMIT " + std::to_string(page_size_) + " OFFSET " + std::to_string(offset_);
}

sparql::RemoteRows EndpointPager::receive(const Response& response) {
  if (tries_another_way(response)) return {State::more};
  const std::string label_prefix = offset_ == 0 ? "" : "page " + std::to_string(offset_) + " ";
  sparql::RemoteRows rows = read_answer(response, select_.variables, label_prefix);
  if (rows.state != State::whole) {
    if (phase_ == Phase::plain) return rows;
    // What came before is right, and of more use than the start of another order.
    return cut({}, "its answer may stop at a row cap, and asking for the rest failed: " + rows.cause);
  }
  if (phase_ == Phase::checking) return after_check(rows);
  const bool announced = !field_value(response.headers, "x-sparql-maxrows").empty();
  return phase_ == Phase::plain ? after_plain(std::move(rows), announced) : after_page(std::move(rows), announced);
}

bool EndpointPager::tries_another_way(const Response& response) {
  // Virtuoso sorts only so many rows for a LIMIT and an OFFSET, but any number in a subquery.
  const bool too_deep =
      phase_ == Phase::paging && response.status >= 400 && response.body.find("SR353") != std::string::npos;
  if (too_deep) return !std::exchange(sorts_in_subquery_, true);
  if (response.outcome != Outcome::too_large || phase_ == Phase::checking || select_.joins_blank_nodes ||
      page_size_ == 1)
    return false;
  page_size_ = phase_ == Phase::paging ? (page_size_ + 3) / 4 : first_page_size;
  phase_ = Phase::paging;
  return true;
}

sparql::RemoteRows EndpointPager::after_plain(sparql::RemoteRows rows, bool announced) {
  const bool may_be_capped = announced || (rows.count >= *most_rows_ && may_be_cap(rows.count));
  *most_rows_ = std::max(*most_rows_, rows.count);
  if (!may_be_capped || rows.count == 0 || (select_.limit && rows.count >= *select_.limit)) return rows;
  phase_ = Phase::checking;
  cap_ = rows.count;
  has_passing_labels_ = has_passing_labels(rows);
  rows.state = State::more;
  return rows;
}

sparql::RemoteRows EndpointPager::after_check(const sparql::RemoteRows& rows) {
  if (rows.count == 0) return {};
  const std::string capped = "its answer stops at " + std::to_string(cap_) + " rows";
  if (rows.count > 1) return cut({}, capped + ", and it ignores LIMIT and OFFSET");
  if (select_.joins_blank_nodes && has_passing_labels_) {
    return cut({}, capped + ", and its blank nodes cannot be matched from one page to the next");
  }
  phase_ = Phase::paging;
  page_size_ = cap_;
  return {State::more};
}

sparql::RemoteRows EndpointPager::after_page(sparql::RemoteRows rows, bool announced) {
  if (rows.count > 1 && rows.terms.bytes == last_page_ && has_different_rows(rows)) {
    return cut({}, "its answer stops at a row cap, and it ignores OFFSET");
  }
  last_page_ = rows.terms.bytes;
  rows.anew = offset_ == 0;
  offset_ += rows.count;
  if (select_.limit && offset_ >= *select_.limit) return rows;
  // An endpoint whose cap is below the size of a page gives less than was asked for.
  const bool is_full = rows.count >= page_size_ || announced || (cap_ == 0 && may_be_cap(rows.count));
  if (is_full && rows.count > 0) {
    rows.state = State::more;
  } else if (cap_ > 0 && offset_ <= cap_) {
    return cut(std::move(rows), "its answer stops at " + std::to_string(cap_) + " rows, also when asked for in pages");
  }
  return rows;
}

}  // namespace wend::web
