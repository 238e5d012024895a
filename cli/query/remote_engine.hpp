#pragma once

#include <memory>

#include "actors/engine.hpp"
#include "protocol/connection.hpp"

namespace wend::cli {

/// A daemon, behind the interface of an engine in this process.
Result<std::unique_ptr<actors::Engine>> connect_engine(const protocol::DaemonAddress& daemon);

}  // namespace wend::cli
