#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// Numbers as people type and read them.
namespace wend::cli {

std::optional<std::uint64_t> parse_count(std::string_view text);
/// Finite ones only.
std::optional<double> parse_number(std::string_view text);
/// "4096", "500kB", "1.5 GiB". A bare K, M, G or T is a power of 1024.
std::optional<std::uint64_t> parse_size(std::string_view text);
/// "30", "0.5s", "500ms", "5m", "1h"
std::optional<double> parse_seconds(std::string_view text);

/// "1,234,567"
std::string show_count(std::uint64_t count);
/// "1 row", "2,000 rows"
std::string show_count(std::uint64_t count, std::string_view noun);
/// "64 MiB"
std::string show_size(std::uint64_t bytes);

}  // namespace wend::cli
