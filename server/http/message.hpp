#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "web/fields.hpp"

namespace wend::server::http {

using Field = web::Header;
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
  [[nodiscard]] std::string field(std::string_view lower_case_name) const {
    return web::field_value(fields, lower_case_name);
  }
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
  uri_too_long = 414,
  unsupported_media_type = 415,
  header_too_large = 431,
  internal_error = 500,
  not_implemented = 501,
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

}  // namespace wend::server::http
