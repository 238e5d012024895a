#include "server/http/message.hpp"

#include <algorithm>
#include <charconv>

#include "rdf/term.hpp"

namespace wend::server::http {
namespace {

constexpr std::size_t kMaxValueSize = 1000;

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    if (text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      decoded += static_cast<char>(byte);
      i += 2;
    } else {
      decoded += text[i] == '+' ? ' ' : text[i];
    }
  }
  return decoded;
}

std::pair<std::string_view, std::string_view> name_and_value(std::string_view pair) {
  const std::size_t equals = pair.find('=');
  return {pair.substr(0, equals), equals == std::string_view::npos ? "" : pair.substr(equals + 1)};
}

}  // namespace

std::string Request::field(std::string_view lower_case_name) const {
  std::string values;
  for (const auto& [name, value] : fields) {
    if (name == lower_case_name) values += (values.empty() ? "" : ", ") + value;
  }
  return values;
}

Response Response::text(Status status, std::string_view message, Fields fields) {
  fields.push_back({"Content-Type", "text/plain; charset=utf-8"});
  return {status, std::move(fields), std::string(message) + (message.ends_with('\n') ? "" : "\n")};
}

std::string field_section(const Fields& fields) {
  std::string section;
  for (const auto& [name, value] : fields) {
    section += name + ": ";
    for (const char c : std::string_view(value).substr(0, kMaxValueSize)) section += c >= ' ' && c <= '~' ? c : '?';
    section += "\r\n";
  }
  return section + "\r\n";
}

std::vector<std::string_view> split(std::string_view list, char separator) {
  std::vector<std::string_view> parts;
  while (!list.empty()) {
    std::string_view part = list.substr(0, list.find(separator));
    list.remove_prefix(std::min(part.size() + 1, list.size()));
    part.remove_prefix(std::min(part.find_first_not_of(" \t"), part.size()));
    if (!part.empty()) parts.push_back(part.substr(0, part.find_last_not_of(" \t") + 1));
  }
  return parts;
}

MediaType MediaType::parse(std::string_view text) {
  const std::string lower = rdf::to_lower(text);
  MediaType type;
  for (const std::string_view part : split(lower, ';')) {
    if (type.name.empty()) {
      type.name = part;
      continue;
    }
    const auto [name, value] = name_and_value(part);
    type.parameters.push_back({std::string(name), std::string(value)});
    std::erase(type.parameters.back().value, '"');
  }
  return type;
}

std::string_view MediaType::parameter(std::string_view wanted, std::string_view otherwise) const {
  const auto found = std::ranges::find(parameters, wanted, &Field::name);
  return found == parameters.end() ? otherwise : found->value;
}

Fields decode_form(std::string_view form) {
  Fields pairs;
  for (const std::string_view pair : split(form, '&')) {
    const auto [name, value] = name_and_value(pair);
    pairs.push_back({percent_decoded(name), percent_decoded(value)});
  }
  return pairs;
}

}  // namespace wend::server::http
