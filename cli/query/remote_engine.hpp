#pragma once

#include <memory>

#include "actors/engine.hpp"
#include "client/connection.hpp"

namespace wend::cli {

/// A daemon, behind the interface of an engine in this process.
Result<std::unique_ptr<actors::Engine>> connect_engine(const client::DaemonAddress& daemon);

}  // namespace wend::cli
