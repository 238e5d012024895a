#include "query/row_sender.hpp"

#include <algorithm>
#include <limits>

namespace wend::query {

void RowSender::add(evaluation::RowBatch batch, bool guessed) {
  waiting_ += batch.count;
  if (batch.count > 0) held_.push_back({std::move(batch), guessed});
}

void RowSender::grant(protocol::Grant grant) {
  credit_ += std::min(grant.rows, std::numeric_limits<std::uint64_t>::max() - credit_);
  bytes_in_transit_ -= std::min(grant.bytes, bytes_in_transit_);
}

void RowSender::spend(protocol::Event event) {
  credit_ -= protocol::credit_taken_by(event);
  bytes_in_transit_ += protocol::bytes_taken_by(event);
  outbox_.tell(std::move(event));
}

void RowSender::send() {
  constexpr std::uint32_t most_rows = 1024;
  while (credit() > 0 && !held_.empty()) {
    auto& [batch, guessed, sent] = held_.front();
    const std::size_t width = batch.terms.size() / batch.count;
    protocol::Rows rows{.guessed = guessed};
    for (; sent < batch.count && rows.count < std::min<std::uint64_t>(credit_, most_rows) &&
           rows.terms.bytes.size() < full_event_bytes;
         ++sent, ++rows.count) {
      for (std::size_t i = 0; i < width; ++i) rows.terms.push_back(dictionary_[batch.terms[sent * width + i]]);
    }
    waiting_ -= rows.count;
    stats_.totals.rows += rows.count;
    if (guessed) stats_.totals.guessed_rows += rows.count;
    if (sent == batch.count) held_.pop_front();
    spend(std::move(rows));
  }
}

}  // namespace wend::query
