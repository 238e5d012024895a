#include "cli/files.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <utility>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/quantities.hpp"
#include "rdf/iri.hpp"

namespace wend::cli {
namespace {

using OpenFile = std::unique_ptr<std::FILE, decltype([](std::FILE* file) { std::fclose(file); })>;

tl::unexpected<Error> cannot(std::string_view verb, const std::string& path, int cause) {
  return failure(fmt::format("cannot {} {}: {}", verb, path, std::generic_category().message(cause)));
}

/// Opening these anew would overwrite the file that they are redirected to.
std::optional<int> standard_stream(std::string_view path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  return std::nullopt;
}

Result<std::string> read_stream(std::FILE* stream, const std::string& path, std::uint64_t max_size) {
  const auto too_large = [&] {
    return failure(fmt::format("cannot read {}: it is over the limit of {}", path, show_size(max_size)));
  };
  std::string bytes;
  if (struct stat status{}; ::fstat(::fileno(stream), &status) == 0 && S_ISREG(status.st_mode)) {
    if (std::cmp_greater(status.st_size, max_size)) return too_large();
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 1U << 16U> block;
  while (std::feof(stream) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), stream));
    if (std::ferror(stream) != 0) return cannot("read", path, errno);
    if (bytes.size() > max_size) return too_large();
  }
  return bytes;
}

}  // namespace

Result<std::string> read_file(const std::string& path, std::uint64_t max_size) {
  if (path == "-") return read_stream(stdin, "standard input", max_size);
  const OpenFile file(std::fopen(path.c_str(), "rbe"));
  if (!file) return cannot("read", path, errno);
  return read_stream(file.get(), path, max_size);
}

Result<std::string> read_text_file(const std::string& path) {
  return read_file(path, max_text_file_size).and_then([&](const std::string& bytes) {
    return decode_text(bytes).map_error(
        [&](const Error& error) { return Error{fmt::format("{}: {}", path, error.describe())}; });
  });
}

Result<std::string> read_settings_file(const std::string& path) {
  return read_text_file(path).map([](std::string text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\r' && text[at + 1] != '\n') text[at] = '\n';
    }
    return text;
  });
}

Result<std::string> read_token(const std::string& path) {
  if (path.empty()) {
    const char* token = std::getenv("WEND_TOKEN");
    return std::string(ascii::trim(token == nullptr ? "" : token));
  }
  return read_text_file(path).and_then([&](const std::string& text) -> Result<std::string> {
    const std::string_view token = ascii::trim(text);
    if (token.empty()) return failure(path + " holds no token");
    if (std::ranges::any_of(token, [](char c) { return c <= ' ' || c > '~'; })) {
      return failure(path + " must hold only the token: one line of printable ASCII without spaces");
    }
    return std::string(token);
  });
}

Result<> check_writable(const std::string& path) {
  if (standard_stream(path) || ::access(path.c_str(), W_OK) == 0) return {};
  if (errno != ENOENT) return cannot("write", path, errno);
  const std::filesystem::path folder = std::filesystem::path(path).parent_path() / ".";
  return ::access(folder.c_str(), W_OK) == 0 ? Result<>() : cannot("write", path, errno);
}

Result<> write_file(const std::string& path, std::string_view content) {
  std::optional<int> descriptor = standard_stream(path);
  const OpenFile file(descriptor ? nullptr : std::fopen(path.c_str(), "wbe"));
  if (file) descriptor = ::fileno(file.get());
  if (!descriptor) return cannot("write", path, errno);
  if (const auto error = write_all(*descriptor, content)) return cannot("write", path, error.value());
  return {};
}

std::string base_of_file(const std::string& path) {
  std::error_code ignored;
  return rdf::file_url(std::filesystem::absolute(path == "-" ? "./" : path, ignored).lexically_normal().string());
}

}  // namespace wend::cli
