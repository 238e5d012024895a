#pragma once

#include <boost/describe/class.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "protocol/answer.hpp"

namespace wend::protocol {

/// A query that is running in a daemon, as its list shows it.
struct QuerySummary {
  std::uint64_t query_id = 0;
  std::string client;  ///< The name of a named client; otherwise empty.
  std::string address;
  std::string protocol;  ///< "messages" or "http".
  std::string label;
  std::string text;  ///< Its beginning if it is long, and without passwords.
  double age = 0;    ///< Seconds.
  bool cancelled = false;
  Stats stats;
};
BOOST_DESCRIBE_STRUCT(QuerySummary, (), (query_id, client, address, protocol, label, text, age, cancelled, stats))

/// One JSON object, with the list as its member `queries`.
std::string to_json(const std::vector<QuerySummary>& queries);

/// Over all query nodes and reasons.
std::uint64_t pruned_lookups(const Stats& stats);

}  // namespace wend::protocol
