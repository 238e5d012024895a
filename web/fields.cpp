#include "web/fields.hpp"

#include <curl/curl.h>

#include <algorithm>

#include "base/ascii.hpp"

namespace wend::web {

using std::chrono::seconds;

WallTime wall_time_now() { return std::chrono::floor<seconds>(std::chrono::system_clock::now()); }

bool fits_in_field(std::string_view value) {
  return std::ranges::none_of(value, [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7f; });
}

std::string field_value(const std::vector<Header>& fields, std::string_view name) {
  std::string value;
  for (const Header& field : fields) {
    if (field.name == name) value.append(value.empty() ? "" : ", ").append(field.value);
  }
  return value;
}

std::vector<std::string_view> split_field(std::string_view text, char separator) {
  std::vector<std::string_view> members;
  std::size_t start = 0;
  const auto end_member = [&](std::size_t end) {
    const std::string_view member = ascii::trim(text.substr(start, end - start));
    if (!member.empty()) members.push_back(member);
    start = end + 1;
  };
  char closer = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (closer == '"' && text[i] == '\\') {
      ++i;
    } else if (closer != 0) {
      if (text[i] == closer) closer = 0;
    } else if (text[i] == '"' || text[i] == '<') {
      closer = text[i] == '"' ? '"' : '>';
    } else if (text[i] == separator) {
      end_member(i);
    }
  }
  end_member(text.size());
  return members;
}

Header read_parameter(std::string_view text) {
  const std::size_t equals = text.find('=');
  Header parameter{.name = ascii::to_lower(ascii::trim(text.substr(0, equals)))};
  if (equals == std::string_view::npos) return parameter;
  const std::string_view value = ascii::trim(text.substr(equals + 1));
  if (!value.starts_with('"')) return {parameter.name, std::string(value)};
  for (std::size_t i = 1; i < value.size() && value[i] != '"'; ++i) {
    if (value[i] == '\\' && i + 1 < value.size()) ++i;
    parameter.value += value[i];
  }
  return parameter;
}

std::string media_type_of(std::string_view content_type) {
  return ascii::to_lower(ascii::trim(content_type.substr(0, content_type.find(';'))));
}

std::optional<std::string> parameter_of(std::string_view media_type, std::string_view name) {
  for (const std::string_view written : split_field(media_type, ';')) {
    if (Header parameter = read_parameter(written); parameter.name == name) return std::move(parameter.value);
  }
  return std::nullopt;
}

std::optional<seconds> read_seconds(std::string_view text) {
  if (text.empty() || !std::ranges::all_of(text, ascii::is_digit)) return std::nullopt;
  std::int64_t count = 0;
  for (const char digit : text) count = std::min(count * 10 + (digit - '0'), std::int64_t{1} << 31U);
  return seconds{count};
}

std::optional<WallTime> read_http_date(const std::string& text) {
  const std::time_t time = curl_getdate(text.c_str(), nullptr);
  if (time < 0) return std::nullopt;
  return WallTime{seconds{time}};
}

std::optional<seconds> retry_after(const std::vector<Header>& fields, WallTime now) {
  const std::string value = field_value(fields, "retry-after");
  if (const auto count = read_seconds(value)) return count;
  const auto date = read_http_date(value);
  if (!date) return std::nullopt;
  return std::max(*date - read_http_date(field_value(fields, "date")).value_or(now), seconds{0});
}

}  // namespace wend::web
