#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "heuristics/node_messages.hpp"
#include "protocol/messages.hpp"

namespace wend::query {

using Time = std::chrono::steady_clock::time_point;

/// A query's streams of requests.
enum class Channel : std::uint8_t { documents, contexts, descriptions, endpoints };
inline constexpr std::uint8_t channels = 4;

inline protocol::JobId job_of(protocol::QueryId query, Channel channel) {
  return query * channels + static_cast<std::uint8_t>(channel);
}
inline Channel channel_of(protocol::JobId job) { return static_cast<Channel>(job % channels); }

/// Where the messages of a query's run go. Its coordinator sends them.
class Outbox {
 public:
  virtual ~Outbox() = default;
  virtual void tell(protocol::Event event) = 0;
  virtual void order(protocol::FetchBatch order) = 0;
  virtual void release(protocol::JobId job) = 0;
  /// The first update for a query node starts its context node.
  virtual void update_node(std::uint32_t node, heuristics::NodeUpdate update) = 0;
};

/// Keeps a query's figures, and the reasons why its answer may be short.
class QueryStats {
 public:
  static constexpr std::size_t max_warnings = 1000;

  explicit QueryStats(Outbox& outbox) : outbox_(outbox) {}

  void count(const protocol::Document& document);
  void warn(std::string_view url, std::string message);
  /// `reason` is one of a few fixed phrases.
  void incomplete(std::string_view reason);
  void make_complete() {
    totals.complete = true;
    totals.incomplete_because.clear();
  }

  protocol::Stats totals;

 private:
  Outbox& outbox_;
  std::size_t warnings_ = 0;
};

}  // namespace wend::query
