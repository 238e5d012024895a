#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <system_error>

#include "protocol/answer.hpp"
#include "sparql/result_writer.hpp"

namespace wend::cli {

/// Writes an answer to standard output, in large blocks while rows come faster than it can write them.
class AnswerPrinter {
 public:
  /// Without a format, it picks one that suits the answer and the output. Fails if the format cannot hold the answer.
  static Result<AnswerPrinter> make(std::optional<sparql::Format> format, const sparql::Head& head, bool spreadsheet);

  void add(const protocol::Rows& rows);
  /// Writes out what has gathered, as no further row is at hand.
  void pause();
  /// A query that failed before its first row leaves the output empty, so that it cannot pass for an empty answer.
  void end(const protocol::Finished& finished);

  /// Whether the next pause may write something.
  [[nodiscard]] bool holds_rows() const { return holds_rows_; }
  [[nodiscard]] std::uint64_t formula_cells() const { return writer_->formula_cells(); }
  /// Why standard output takes nothing more, if so.
  [[nodiscard]] std::error_code error() const { return error_; }

 private:
  explicit AnswerPrinter(std::unique_ptr<sparql::ResultWriter> writer);
  void flush();

  std::unique_ptr<sparql::ResultWriter> writer_;
  std::string buffer_;
  std::optional<std::chrono::steady_clock::time_point> first_row_;
  bool holds_rows_ = false;
  std::error_code error_;
};

}  // namespace wend::cli
