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
  /// `url` is that of the document or the endpoint, and may be empty.
  void warn(std::string_view url, std::string message);

  protocol::Stats totals;

 private:
  Outbox& outbox_;
  std::size_t warnings_ = 0;
};

}  // namespace wend::query
