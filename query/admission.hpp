#pragma once

#include "base/result.hpp"
#include "protocol/engine_settings.hpp"
#include "protocol/messages.hpp"

namespace wend::query {

/// Checks the options of a request, and narrows them to the engine's limits. The error names the option.
Result<protocol::Launch> prepare_launch(protocol::QueryRequest request, const protocol::EngineSettings& settings);

}  // namespace wend::query
