#pragma once

#include <string>

#include "planner/federation/void_statistics.hpp"

namespace wend::planner {

/// A VoID description, as Turtle. Each statement of it is whole, so all of it can be trusted. Every object outside the
/// dataset's URI spaces is in a linkset, whose target is a blank dataset with just a URI space.
/// Without `name` the dataset is a blank node; `endpoint` may be empty too.
std::string write_void(const VoidStatistics& statistics, const std::string& name, const std::string& endpoint);

}  // namespace wend::planner
