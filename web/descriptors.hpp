#pragma once

#include <sys/resource.h>

namespace wend::web {

/// Raises the process's limit on open files as far as it may. The usual 1,024 is too few for a daemon's clients, and
/// for connections to the web, each of which takes three descriptors while it is being resolved.
inline void allow_all_descriptors() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace wend::web
