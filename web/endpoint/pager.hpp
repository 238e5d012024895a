#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "sparql/query_parts.hpp"
#include "sparql/remote_select.hpp"
#include "web/exchange.hpp"

namespace wend::web {

/// A row cap below this is noticed only if it is announced, or is a round number.
inline constexpr std::uint64_t least_odd_cap = 100;

/// Gets the whole answer to a SELECT from an endpoint that may stop at a row cap, and may not say so.
///
/// The query is first sent as it is. If a header announces a cap, or the endpoint has never given more rows,
/// one more request asks whether any row follows. If one does, the answer is fetched again, in ordered pages. No row
/// is given twice: those of the first response go out at once and are left out of the pages, or, where they could not
/// be recognized there, wait until they are known to be all.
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

  [[nodiscard]] std::string page_query() const;
  /// Whether the response is a refusal that smaller pages, or sorting in a subquery, may get round. It then sets that
  /// up.
  bool tries_another_way(const Response& response);
  sparql::RemoteRows after_plain(sparql::RemoteRows rows, const Response& response);
  sparql::RemoteRows after_check(const sparql::RemoteRows& rows);
  sparql::RemoteRows after_page(sparql::RemoteRows rows, const Response& response);
  /// Removes the rows that were given before, and those past the LIMIT.
  void keep_new(sparql::RemoteRows& page);
  /// Ends the answer with the rows that were held back. It is whole if there is no `shortfall`.
  sparql::RemoteRows release(std::string shortfall = "");

  sparql::RemoteSelect select_;
  sparql::QueryParts parts_;  ///< The query's clauses, once a check or pages are needed.
  std::uint64_t* most_rows_;
  Phase phase_ = Phase::plain;
  std::uint64_t cap_ = 0;  ///< The rows of the first response.
  std::uint64_t page_size_ = 0, paged_ = 0, given_ = 0;
  sparql::RemoteRows held_;
  /// The rows that were given from the first response, and how often each is still to come in a page.
  std::unordered_map<std::string, std::uint64_t> to_come_;
  unsigned pages_with_labels_ = 0;
  bool row_follows_ = false;  ///< The check has shown a row past those of the first response.
  bool sorts_in_subquery_ = false;
  std::string last_page_;
};

}  // namespace wend::web
