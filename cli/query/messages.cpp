#include "cli/query/messages.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/quantities.hpp"
#include "cli/query/reports.hpp"
#include "query/query_stats.hpp"

namespace wend::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return terminal == nullptr || std::string_view(terminal) != "dumb";
}

std::string shortened(std::string_view text) {
  if (text.size() <= Messages::max_warning_size) return printable(text);
  return printable(text.substr(0, Messages::max_warning_size)) + "...";
}

std::string count_of_unshown(std::uint64_t harmless, std::uint64_t serious) {
  const auto unshown = [](std::uint64_t warnings) { return warnings - std::min(warnings, Messages::max_warnings); };
  if (unshown(harmless) + unshown(serious) == 0) return "";
  // Past its own limit, the engine sends only one more warning.
  const char* bound = std::max(harmless, serious) > query::QueryStats::max_warnings ? "at least " : "";
  return fmt::format("wend: and {}{}\n", bound, show_count(unshown(harmless) + unshown(serious), "more warning"));
}

}  // namespace

Messages::Messages(bool quiet) : quiet_(quiet), interactive_(!quiet && ::isatty(STDERR_FILENO) == 1) {}

void Messages::warn(const protocol::Warning& warning) {
  const std::lock_guard lock(mutex_);
  if (quiet_ || ++(warning.incomplete ? serious_warnings_ : harmless_warnings_) > max_warnings) return;
  write(fmt::format("wend: warning: {}{}{}\n", shortened(warning.url), warning.url.empty() ? "" : ": ",
                    shortened(warning.message)));
}

void Messages::advise(std::string_view text) {
  const std::lock_guard lock(mutex_);
  if (!quiet_) write(fmt::format("wend: {}\n", shortened(text)));
}

void Messages::trace(const protocol::Trace& trace) {
  const std::lock_guard lock(mutex_);
  for (const protocol::TraceEntry& entry : trace.entries) write(trace_lines(entry));
}

void Messages::progress(const protocol::Stats& stats) {
  if (!interactive_ || !can_redraw()) return;
  const std::string line = fmt::format("{}; {} pending", summary_of(stats), show_count(stats.in_flight));
  const std::lock_guard lock(mutex_);
  write(line.substr(0, terminal_width(STDERR_FILENO) - 1));
  progress_shown_ = true;
}

void Messages::clear_progress() {
  const std::lock_guard lock(mutex_);
  write("");
}

void Messages::conclude(const protocol::Finished& finished, bool report) {
  using enum protocol::Ending;
  const protocol::Stats& stats = finished.stats;
  const std::lock_guard lock(mutex_);
  write(count_of_unshown(harmless_warnings_, serious_warnings_));
  if (finished.ending == bad_query || finished.ending == failed || finished.ending == busy) {
    write("wend: " + printable_lines(finished.message));
    if (finished.ending == busy) write(fmt::format("Try again in {:g} s.\n", finished.retry_after));
    return;
  }
  if (report || (interactive_ && stats.mode != heuristics::Mode::exact)) write(pruning_report(stats) + '\n');
  if (interactive_) write(summary_of(stats) + '\n');
  if (finished.ending != answered) write(fmt::format("wend: {}\n", shortened(finished.message)));
  const std::string caveat = finished.caveat();
  if (!caveat.empty() && (!quiet_ || finished.ending != answered)) {
    write(fmt::format("wend: the answer may be incomplete: {}\n", shortened(caveat)));
  }
}

void Messages::write(std::string_view text) {
  print_error(fmt::format("{}{}", std::exchange(progress_shown_, false) ? erase_line : "", text));
}

}  // namespace wend::cli
