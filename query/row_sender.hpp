#pragma once

#include <cstdint>
#include <deque>

#include "evaluation/answer.hpp"
#include "query/query_stats.hpp"

namespace wend::query {

/// Holds the rows of an answer until the client has credit for them.
class RowSender {
 public:
  RowSender(const rdf::Dictionary& dictionary, std::uint64_t credit, QueryStats& stats, Outbox& outbox)
      : dictionary_(dictionary), credit_(credit), stats_(stats), outbox_(outbox) {}

  void add(evaluation::RowBatch batch, bool guessed);
  void grant(std::uint64_t rows);
  void send();

  /// For what else takes the credit of rows.
  void spend(std::uint64_t rows) { credit_ -= rows; }

  [[nodiscard]] std::uint64_t credit() const { return credit_; }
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
  std::uint64_t credit_, waiting_ = 0;
  QueryStats& stats_;
  Outbox& outbox_;
  std::deque<Held> held_;
};

}  // namespace wend::query
