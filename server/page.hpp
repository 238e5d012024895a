#pragma once

#include <optional>
#include <string_view>

#include "server/http/message.hpp"
#include "server/service.hpp"

namespace wend::server {

/// The query page at "/", and below "/page/" the files of server/page/ and what the page must know of the settings.
std::optional<http::Response> page_file(std::string_view path, const Service& service);

}  // namespace wend::server
