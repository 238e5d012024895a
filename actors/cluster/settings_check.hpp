#pragma once

#include <string_view>

#include "base/result.hpp"
#include "protocol/cluster_settings.hpp"

namespace wend::actors {

/// `address` is the HOST:PORT to listen on or to join. It is an error if that is off loopback without certificates, or
/// if they are unusable.
Result<> check_cluster_settings(const protocol::ClusterSettings& settings, std::string_view address);

}  // namespace wend::actors
