#pragma once

#include <functional>
#include <string>

#include "base/result.hpp"
#include "protocol/json_mapping.hpp"

namespace wend::cli {

/// Reads a TOML file, and hands it to `take` as JSON. Under the key of a size or a time, a string with a unit such as
/// "64 MiB" or "5m" becomes a number. An error names the file, and the line if there is one.
Result<> read_toml_file(const std::string& path, const std::function<protocol::Fit(const boost::json::value&)>& take);

}  // namespace wend::cli
