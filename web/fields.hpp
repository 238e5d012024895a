#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "web/exchange.hpp"

/// The syntax that HTTP's header fields share (RFC 9110 section 5.6).
namespace wend::web {

using WallTime = std::chrono::sys_seconds;

WallTime wall_time_now();

/// Whether the text may be sent as a field's value.
bool fits_in_field(std::string_view value);

/// The values of all fields of that lower-case name, joined by commas.
std::string field_value(const std::vector<Header>& fields, std::string_view name);

/// Splits at each separator outside "quotes" and <brackets>. The members are trimmed, and none is empty.
std::vector<std::string_view> split_field(std::string_view text, char separator);

/// `name=value` or `name="value"`, with the name in lower case and the quoting undone.
Header read_parameter(std::string_view text);

/// A Content-Type without its parameters, in lower case.
std::string media_type_of(std::string_view content_type);

/// A parameter of a media type or range, by its name in lower case.
std::optional<std::string> parameter_of(std::string_view media_type, std::string_view name);

/// A count of seconds. One of more than 68 years is taken as that.
std::optional<std::chrono::seconds> read_seconds(std::string_view text);
std::optional<WallTime> read_http_date(const std::string& text);

/// How long Retry-After asks to wait. A date is measured against the server's own Date, since clocks differ.
std::optional<std::chrono::seconds> retry_after(const std::vector<Header>& fields, WallTime now);

}  // namespace wend::web
