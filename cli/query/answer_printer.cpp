#include "cli/query/answer_printer.hpp"

#include <poll.h>
#include <unistd.h>

#include "cli/console.hpp"
#include "cli/query/messages.hpp"

namespace wend::cli {
namespace {

constexpr std::size_t output_block = std::size_t{64} << 10U;
/// How long a table gathers rows before it settles the widths of its columns.
constexpr std::chrono::milliseconds layout_delay{200};

sparql::Format default_format(sparql::QueryForm form) {
  if (is_graph(form)) return sparql::Format::turtle;
  return ::isatty(STDOUT_FILENO) == 1 ? sparql::Format::table : sparql::Format::tsv;
}

bool reader_has_left() {
  pollfd output{.fd = STDOUT_FILENO};
  return ::poll(&output, 1, 0) == 1 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

}  // namespace

Result<AnswerPrinter> AnswerPrinter::make(std::optional<sparql::Format> format, const sparql::Head& head,
                                          bool spreadsheet) {
  auto writer = sparql::make_writer(format.value_or(default_format(head.form)), head,
                                    {.spreadsheet = spreadsheet, .terminal_width = terminal_width(STDOUT_FILENO)});
  if (!writer) return failure(writer.error());
  return AnswerPrinter(std::move(*writer));
}

AnswerPrinter::AnswerPrinter(std::unique_ptr<sparql::ResultWriter> writer) : writer_(std::move(writer)) {
  writer_->begin(buffer_);
}

void AnswerPrinter::add(const protocol::Rows& rows) {
  if (rows.count == 0) return;
  if (!first_row_) first_row_ = std::chrono::steady_clock::now();
  holds_rows_ = true;
  rows.for_each([&](std::span<const rdf::TermView> row) {
    writer_->row(buffer_, row, rows.guessed);
    if (buffer_.size() >= output_block) flush();
  });
}

void AnswerPrinter::pause() {
  if (holds_rows_ && std::chrono::steady_clock::now() - *first_row_ >= layout_delay) {
    writer_->pause(buffer_);
    holds_rows_ = false;
  }
  if (first_row_ && !buffer_.empty()) {
    flush();
  } else if (!error_ && reader_has_left()) {
    // Rows may be far apart, and `| head -1` should not have to wait for the next.
    error_ = std::make_error_code(std::errc::broken_pipe);
  }
}

void AnswerPrinter::end(const protocol::Finished& finished) {
  using enum protocol::Ending;
  if (!first_row_ && (finished.ending == failed || finished.ending == bad_query)) return;
  writer_->end(buffer_, finished.caveat());
  flush();
}

void AnswerPrinter::flush() {
  if (!error_) error_ = write_all(STDOUT_FILENO, buffer_);
  buffer_.clear();
}

}  // namespace wend::cli
