#include "tests/support/paths.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace wend::testing {

namespace fs = std::filesystem;

fs::path project_file(std::string_view relative) { return fs::path(WEND_SOURCE_DIR) / relative; }

fs::path built_file(std::string_view relative) { return fs::path(WEND_BINARY_DIR) / relative; }

std::optional<fs::path> shared_data(std::string_view relative) {
  const char* configured = std::getenv("WEND_SHARED");
  fs::path file = (configured != nullptr ? fs::path(configured) : project_file("../shared")) / "data" / relative;
  if (!fs::exists(file)) return std::nullopt;
  return file;
}

std::string read_file(const fs::path& file) {
  const std::ifstream in(file, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + file.string());
  std::ostringstream content;
  content << in.rdbuf();
  return content.str();
}

ScratchFolder::ScratchFolder() {
  std::string name = (fs::temp_directory_path() / "wend-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  root_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

std::string ScratchFolder::path(std::string_view name) const { return (name.empty() ? root_ : root_ / name).string(); }

std::string ScratchFolder::write(std::string_view name, std::string_view content) const {
  fs::create_directories((root_ / name).parent_path());
  std::ofstream(root_ / name, std::ios::binary) << content;
  return path(name);
}

}  // namespace wend::testing
