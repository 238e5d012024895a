#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "query/outbox.hpp"

namespace wend::query {

/// Keeps a query's statistics, and sends its warnings.
class QueryStats {
 public:
  static constexpr std::size_t max_warnings = 1000;

  explicit QueryStats(Outbox& outbox) : outbox_(outbox) {}

  void count(const protocol::Document& document);
  /// `url` is that of the document or the endpoint, and may be empty. Warnings of something that makes the answer
  /// `incomplete` have a limit of their own, so that no others crowd them out.
  void warn(std::string_view url, std::string message, bool incomplete = false);

  protocol::Stats totals;

 private:
  Outbox& outbox_;
  std::size_t harmless_warnings_ = 0, serious_warnings_ = 0;
};

}  // namespace wend::query
