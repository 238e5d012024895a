#include "monitoring/process_usage.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <fstream>

namespace wend::monitoring {

ProcessUsage measure_process() {
  ProcessUsage usage{.cpu_seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC};

  double mapped_pages = 0, resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  usage.resident_bytes = resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE));

  std::error_code error;
  for (std::filesystem::directory_iterator file("/proc/self/fd", error), end; file != end; file.increment(error)) {
    ++usage.open_descriptors;
  }
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0)
    usage.max_descriptors = static_cast<double>(limit.rlim_cur);
  return usage;
}

}  // namespace wend::monitoring
