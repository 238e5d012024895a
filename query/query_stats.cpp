#include "query/query_stats.hpp"

namespace wend::query {

void QueryStats::count(const protocol::Document& document) {
  totals.requests += document.response.requests;
  totals.bytes += document.bytes;
  if (document.response.cache != web::CacheUse::none) ++totals.cache_hits;
}

void QueryStats::warn(std::string_view url, std::string message, bool incomplete) {
  const std::size_t count = ++(incomplete ? serious_warnings_ : harmless_warnings_);
  if (count <= max_warnings) outbox_.tell(protocol::Warning{std::string(url), std::move(message), incomplete});
  if (count == max_warnings + 1) outbox_.tell(protocol::Warning{"", "further warnings are left out", incomplete});
}

}  // namespace wend::query
