#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "protocol/options.hpp"
#include "web/settings.hpp"

namespace wend::protocol {

/// What holds for all the queries of a process.
struct EngineSettings {
  web::Settings web;
  std::vector<web::Mirror> mirrors;  ///< Used beside each query's own.
  Budgets budgets;
  std::uint64_t max_document_size = web::Policy{}.max_document_size;
  bool may_ignore_robots = false;   ///< Whether a query's `ignore_robots` is granted.
  std::uint32_t max_queries = 128;  ///< Running at once; further ones are refused as busy.
  std::uint64_t memory_limit = 0;   ///< Bytes for the whole process; 0 for what its control group or the machine has.
  bool operator==(const EngineSettings&) const = default;
};

}  // namespace wend::protocol
