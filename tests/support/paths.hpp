#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace wend::testing {

/// A file of the project, by its path from the root.
std::filesystem::path project_file(std::string_view relative);

/// A file of the build, such as "wend".
std::filesystem::path built_file(std::string_view relative);

/// A file of the public test data, which is in $WEND_SHARED/data or else ../shared/data. Empty if it is not there.
std::optional<std::filesystem::path> shared_data(std::string_view relative);

std::string read_file(const std::filesystem::path& file);

/// A new folder that is removed with all it holds when this goes out of scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] std::string path(std::string_view name = "") const;
  /// Returns the path of the file.
  std::string write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path root_;
};

}  // namespace wend::testing
