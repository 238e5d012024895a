#pragma once

#include <cstddef>

namespace wend {

/// The effort of a step that may take a millisecond by itself.
inline constexpr std::size_t great_effort = 1024;

/// Every loop whose length a query or a document decides calls this, so that it gives way to other queries and obeys
/// time-outs. Inside a `Task` it may pause, and throws if the job is abandoned; elsewhere it does nothing. `effort` is
/// the work since the last call, in units of about 100 ns. The caller must hold no lock and no thread-local reference.
void checkpoint(std::size_t effort = 1);

}  // namespace wend
