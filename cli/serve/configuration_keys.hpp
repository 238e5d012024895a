#pragma once

#include "cli/serve/configuration.hpp"
#include "protocol/json_mapping.hpp"

namespace wend::cli {

/// Calls `visit(key, field)` for each key at the top of a `Configuration`'s file.
template <class Self, class Visit>
void for_each_key(Self& configuration, const Visit& visit) {
  protocol::for_each_field(configuration.server, visit);
  protocol::for_each_field(configuration.engine, visit);
  visit("void", configuration.voids);
  visit("trust", configuration.trust);
  visit("cluster", configuration.cluster);
}

}  // namespace wend::cli
