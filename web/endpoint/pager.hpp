#pragma once

#include <cstdint>
#include <string>

#include "sparql/remote_select.hpp"
#include "web/exchange.hpp"

namespace wend::web {

/// A row cap below this is noticed only if it is announced, or is a round number.
inline constexpr std::uint64_t least_odd_cap = 100;

/// Gets the whole answer to a SELECT from an endpoint that may stop at a row cap, and may not say so.
///
/// The query is first sent as it is. If a header announces a cap, or the endpoint has never given more rows,
/// one more request asks whether any row follows. If one does, the answer is fetched again, in ordered pages.
class EndpointPager {
 public:
  /// `most_rows` is the largest answer that the endpoint has given, below which it has no cap. It must outlive the
  /// pager.
  EndpointPager(sparql::RemoteSelect select, std::uint64_t& most_rows);

  /// What to send next.
  [[nodiscard]] std::string query() const;
  /// Takes the answer to that. The state of the rows is `more` if there is another query to send.
  sparql::RemoteRows receive(const Response& response);

 private:
  enum class Phase : std::uint8_t { plain, checking, paging };

  sparql::RemoteRows after_plain(sparql::RemoteRows rows, bool announced);
  sparql::RemoteRows after_check(const sparql::RemoteRows& rows);
  sparql::RemoteRows after_page(sparql::RemoteRows rows, bool announced);
  bool tries_another_way(const Response& response);

  sparql::RemoteSelect select_;
  std::uint64_t* most_rows_;
  Phase phase_ = Phase::plain;
  std::uint64_t cap_ = 0;  ///< The rows of the plain answer.
  std::uint64_t page_size_ = 0, offset_ = 0;
  bool has_passing_labels_ = false;
  bool sorts_in_subquery_ = false;
  std::string last_page_;
};

}  // namespace wend::web
