#pragma once

#include <cstdint>
#include <deque>

#include "evaluation/answer.hpp"
#include "query/query_stats.hpp"

namespace wend::query {

/// Holds the rows of an answer until the client has credit for them.
class RowSender {
 public:
  RowSender(const rdf::Dictionary& dictionary, protocol::Grant credit, QueryStats& stats, Outbox& outbox)
      : dictionary_(dictionary), credit_(credit.rows), byte_window_(credit.bytes), stats_(stats), outbox_(outbox) {}

  void add(evaluation::RowBatch batch, bool guessed);
  void grant(protocol::Grant grant);
  void send();

  /// Sends an event that takes credit, of which there must be enough.
  void spend(protocol::Event event);

  /// The rows that may be sent now: 0 while too many bytes are on their way to the client.
  [[nodiscard]] std::uint64_t credit() const { return bytes_in_transit_ < byte_window_ ? credit_ : 0; }
  [[nodiscard]] std::uint64_t waiting() const { return waiting_; }
  /// So many rows wait that the query should find no more for now.
  [[nodiscard]] bool full() const {
    constexpr std::uint64_t most_waiting = 8192;
    return waiting_ >= most_waiting;
  }

 private:
  struct Held {
    evaluation::RowBatch batch;
    bool guessed = false;
    std::uint64_t sent = 0;
  };

  const rdf::Dictionary& dictionary_;
  std::uint64_t credit_, byte_window_, bytes_in_transit_ = 0, waiting_ = 0;
  QueryStats& stats_;
  Outbox& outbox_;
  std::deque<Held> held_;
};

}  // namespace wend::query
