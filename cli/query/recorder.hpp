#pragma once

#include <fstream>
#include <string>

#include "base/result.hpp"
#include "protocol/diagnosis.hpp"

namespace wend::cli {

/// Writes the files of `--trace-file` and `--save` while a query runs. An empty path means no such file.
class Recorder {
 public:
  Recorder(std::string trace_path, std::string save_path);

  /// Before the query is sent, so that a bad path costs no request.
  Result<> open();
  void add(const protocol::Trace& trace);
  void add(const protocol::Saved& piece);
  /// What was read replaces an older file only once it is whole. `was_due` says whether the query should have sent it.
  Result<> close(bool was_due);

 private:
  [[nodiscard]] std::string part_path() const { return save_path_ + ".part"; }

  std::string trace_path_, save_path_;
  std::ofstream trace_, saved_;
  bool is_whole_ = false;
};

}  // namespace wend::cli
