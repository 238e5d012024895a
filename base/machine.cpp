#include "base/machine.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>

namespace wend {
namespace {

/// Of several numbers, the positive one that is least.
template <class Number>
void lower(std::optional<Number>& least, Number value) {
  if (value > 0 && (!least || value < *least)) least = value;
}

/// "max", and a file that is not there, give 0.
std::array<double, 2> numbers_in(const std::filesystem::path& file) {
  std::array<double, 2> numbers{};
  std::ifstream(file) >> numbers[0] >> numbers[1];
  return numbers;
}

void read_limits(const std::filesystem::path& folder, ControlGroup& group) {
  for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    lower(group.memory, static_cast<std::uint64_t>(numbers_in(folder / name)[0]));
  }
  for (const auto [quota, period] :
       {numbers_in(folder / "cpu.max"),
        {numbers_in(folder / "cpu.cfs_quota_us")[0], numbers_in(folder / "cpu.cfs_period_us")[0]}}) {
    if (period > 0) lower(group.cores, quota / period);
  }
}

const ControlGroup& own_group() {
  static const ControlGroup group = ControlGroup::read();
  return group;
}

}  // namespace

ControlGroup ControlGroup::read(const std::filesystem::path& root) {
  ControlGroup group;
  std::ifstream memberships(root / "proc/self/cgroup");
  // A line is ID:CONTROLLERS:PATH, and that of version 2 names no controllers.
  for (std::string id, controllers, path; std::getline(memberships, id, ':') &&
                                          std::getline(memberships, controllers, ':') &&
                                          std::getline(memberships, path);) {
    if (!controllers.empty() && controllers != "memory" && !(controllers + ",").starts_with("cpu,")) continue;
    // In a container the path may not exist, and the top folder is the group's own.
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    read_limits(folder, group);
    for (const auto& part : std::filesystem::path(path).relative_path()) read_limits(folder /= part, group);
  }
  return group;
}

std::optional<std::uint64_t> address_space_limit() {
  std::optional<std::uint64_t> least;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      lower<std::uint64_t>(least, limit.rlim_cur);
  }
  return least;
}

std::uint64_t machine_memory() {
  const std::uint64_t physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
  return std::min({physical, own_group().memory.value_or(physical), address_space_limit().value_or(physical)});
}

std::uint64_t resident_memory() {
  // It stays open, so that it can be read when descriptors have run out.
  static const int statm = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 160> text{};
  if (pread(statm, text.data(), text.size() - 1, 0) <= 0) return 0;
  std::array<std::uint64_t, 3> pages{};  // Mapped, resident, and of those backed by files.
  char* rest = text.data();
  for (std::uint64_t& count : pages) count = std::strtoull(rest, &rest, 10);
  return (pages[1] - std::min(pages[1], pages[2])) * getpagesize();
}

unsigned machine_cores() {
  cpu_set_t allowed;
  const double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? static_cast<double>(CPU_COUNT(&allowed))
                           : static_cast<double>(std::thread::hardware_concurrency());
  return std::max(1U, static_cast<unsigned>(std::min(cores, std::ceil(own_group().cores.value_or(cores)))));
}

std::uint64_t machine_descriptors() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlimit raised{.rlim_cur = limit.rlim_max, .rlim_max = limit.rlim_max};
  return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

}  // namespace wend
