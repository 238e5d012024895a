#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace wend::server::http {

struct Field {
  std::string name, value;
};
using Fields = std::vector<Field>;

struct Request {
  std::string method;
  std::string path;
  std::string query;  ///< What follows the "?", still encoded.
  bool is_1_1 = true;
  bool keep_alive = true;
  Fields fields;  ///< Names are in lower case.
  std::string body;

  /// The values of all fields of that name, joined by commas.
  [[nodiscard]] std::string field(std::string_view lower_case_name) const;
};

enum class Status : std::uint16_t {
  ok = 200,
  no_content = 204,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  not_acceptable = 406,
  request_timeout = 408,
  content_too_large = 413,
  unsupported_media_type = 415,
  header_too_large = 431,
  internal_error = 500,
  unavailable = 503,
};

struct Response {
  Status status = Status::ok;
  Fields fields;
  std::string body;

  /// A message for a person.
  static Response text(Status status, std::string_view message, Fields fields = {});
};

std::string_view reason_of(Status status);

/// Field lines with the empty line after them. A value is shortened, and made printable ASCII.
std::string field_section(const Fields& fields);

/// The parts of a list, without the space around them and without empty ones.
std::vector<std::string_view> split(std::string_view list, char separator);

/// A media type or range, in lower case.
struct MediaType {
  std::string name;
  Fields parameters;

  static MediaType parse(std::string_view text);
  [[nodiscard]] std::string_view parameter(std::string_view wanted, std::string_view otherwise) const;
};

/// The pairs of a query string, or of a form.
Fields decode_form(std::string_view form);

}  // namespace wend::server::http
