#include "server/http/message.hpp"

namespace wend::server::http {
namespace {

constexpr std::size_t max_value_size = 1000;

}  // namespace

Response Response::text(Status status, std::string_view message, Fields fields) {
  fields.push_back({"Content-Type", "text/plain; charset=utf-8"});
  return {status, std::move(fields), std::string(message) + (message.ends_with('\n') ? "" : "\n")};
}

std::string field_section(const Fields& fields) {
  std::string section;
  for (const auto& [name, value] : fields) {
    section += name + ": ";
    for (const char c : std::string_view(value).substr(0, max_value_size)) section += c >= ' ' && c <= '~' ? c : '?';
    section += "\r\n";
  }
  return section + "\r\n";
}

}  // namespace wend::server::http
