#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

/// What the machine, the control group and `ulimit` give this process.
namespace wend {

/// The limits of a control group, of version 1 or 2, and of those above it.
struct ControlGroup {
  std::optional<std::uint64_t> memory;
  std::optional<double> cores;

  /// That of this process. `root` stands for "/".
  static ControlGroup read(const std::filesystem::path& root = "/");
};

/// The least of the physical memory, the control group's limit and `address_space_limit`.
std::uint64_t machine_memory();
/// The lower of `ulimit -v` and `ulimit -d`.
std::optional<std::uint64_t> address_space_limit();
/// The process's resident memory that no file backs. It allocates nothing.
std::uint64_t resident_memory();

/// How many threads of this process can run at once.
unsigned machine_cores();

/// Raises the limit on open files as far as the process may, and returns it.
std::uint64_t machine_descriptors();

}  // namespace wend
