#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>

#include "protocol/answer.hpp"

namespace wend::cli {

/// What a query tells its user on standard error. It may be called from any thread.
class Messages {
 public:
  static constexpr std::uint64_t max_warnings = 100;
  static constexpr std::size_t max_warning_size = 2000;

  explicit Messages(bool quiet);

  void warn(const protocol::Warning& warning);
  /// Writes a line that no number of warnings can crowd out.
  void advise(std::string_view text);
  void trace(const protocol::Trace& trace);
  /// Draws the progress line, on a terminal.
  void progress(const protocol::Stats& stats);
  /// Removes it, so that something else can be written there.
  void clear_progress();
  /// Says how the query ended. The pruning report is shown if it is asked for, or on a terminal in a mode that prunes.
  void conclude(const protocol::Finished& finished, bool report);

 private:
  void write(std::string_view text);

  const bool quiet_;
  const bool interactive_;
  std::mutex mutex_;
  bool progress_shown_ = false;
  /// Those that tell of missing rows have a limit of their own, so that no others crowd them out.
  std::uint64_t harmless_warnings_ = 0, serious_warnings_ = 0;
};

}  // namespace wend::cli
