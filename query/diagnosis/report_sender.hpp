#pragma once

#include <optional>

#include "query/diagnosis/store_dump.hpp"
#include "query/row_sender.hpp"

namespace wend::query {

/// Sends the trace, and at the end what the query has read, if the request asks for them. They share the credit of the
/// rows, so a client that reads slowly is not flooded.
class ReportSender {
 public:
  ReportSender(Environment& environment, RowSender& rows) : environment_(environment), rows_(rows) {}

  /// Nothing more is read, so the store can be saved.
  void start_saving();
  /// Sends a piece. True if there is more to send at once.
  bool send();
  /// Sends the rest of the trace whatever the credit, for a query that ends now.
  void flush_trace();

  [[nodiscard]] bool done() const { return environment_.tracer.waiting() == 0 && (!dump_ || dump_->done()); }

 private:
  Environment& environment_;
  RowSender& rows_;
  std::optional<StoreDump> dump_;
};

}  // namespace wend::query
