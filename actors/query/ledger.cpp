#include "actors/query/ledger.hpp"

#include <algorithm>

namespace wend::actors {

void Ledger::count(const protocol::Document& document) {
  stats.requests += document.response.requests;
  stats.bytes += document.bytes;
  if (document.response.cache != web::CacheUse::none) ++stats.cache_hits;
}

void Ledger::warn(std::string_view url, std::string message) {
  ++warnings_;
  if (warnings_ <= max_warnings) outbox_.tell(protocol::Warning{std::string(url), std::move(message)});
  if (warnings_ == max_warnings + 1) outbox_.tell(protocol::Warning{"", "further warnings are left out"});
}

void Ledger::incomplete(std::string_view reason) {
  stats.complete = false;
  if (std::ranges::count(stats.incomplete_because, reason) == 0) stats.incomplete_because.emplace_back(reason);
}

}  // namespace wend::actors
