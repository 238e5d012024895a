#pragma once

namespace wend::monitoring {

/// What this process uses now. A figure that the system does not tell is 0.
struct ProcessUsage {
  double resident_bytes = 0;
  double cpu_seconds = 0;
  double open_descriptors = 0;
  double max_descriptors = 0;
};

ProcessUsage measure_process();

}  // namespace wend::monitoring
