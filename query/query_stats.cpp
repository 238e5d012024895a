#include "query/query_stats.hpp"

namespace wend::query {

void QueryStats::count(const protocol::Document& document) {
  totals.requests += document.response.requests;
  totals.bytes += document.bytes;
  if (document.response.cache != web::CacheUse::none) ++totals.cache_hits;
}

void QueryStats::warn(std::string_view url, std::string message) {
  ++warnings_;
  if (warnings_ <= max_warnings) outbox_.tell(protocol::Warning{std::string(url), std::move(message)});
  if (warnings_ == max_warnings + 1) outbox_.tell(protocol::Warning{"", "further warnings are left out"});
}

}  // namespace wend::query
