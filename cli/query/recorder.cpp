#include "cli/query/recorder.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "protocol/json.hpp"

namespace wend::cli {
namespace {

Result<> check_stream(const std::ofstream& stream, const std::string& path) {
  if (stream) return {};
  return failure(fmt::format("cannot write {}: {}", path, std::generic_category().message(errno)));
}

}  // namespace

Recorder::Recorder(std::string trace_path, std::string save_path)
    : trace_path_(std::move(trace_path)), save_path_(std::move(save_path)) {}

Result<> Recorder::open() {
  if (!trace_path_.empty()) trace_.open(trace_path_, std::ios::binary);
  if (auto opened = check_stream(trace_, trace_path_); !opened) return opened;
  if (save_path_.empty()) return {};
  std::error_code ignored;
  if (const auto status = std::filesystem::status(save_path_, ignored); exists(status) && !is_regular_file(status)) {
    return failure(fmt::format("cannot write {}: --save needs a regular file", save_path_));
  }
  saved_.open(part_path(), std::ios::binary);
  return check_stream(saved_, save_path_);
}

void Recorder::add(const protocol::Trace& trace) {
  if (!trace_.is_open()) return;
  for (const protocol::TraceEntry& entry : trace.entries) trace_ << protocol::to_json(entry) << '\n';
  trace_.flush();
}

void Recorder::add(const protocol::Saved& piece) {
  saved_ << piece.text;
  is_whole_ = piece.is_last;
}

Result<> Recorder::close(bool was_due) {
  Result<> traced = trace_.is_open() ? check_stream(trace_, trace_path_) : Result<>();
  if (!saved_.is_open()) return traced;
  saved_.close();
  Result<> saved = check_stream(saved_, save_path_);
  std::error_code error;
  if (saved && is_whole_) std::filesystem::rename(part_path(), save_path_, error);
  if (error) saved = failure(fmt::format("cannot write {}: {}", save_path_, error.message()));
  if (saved && !is_whole_ && was_due) {
    saved = failure(fmt::format("{} was not written, as the query was stopped before it had sent it all", save_path_));
  }
  std::filesystem::remove(part_path(), error);
  return saved ? traced : saved;
}

}  // namespace wend::cli
