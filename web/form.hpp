#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "web/exchange.hpp"

/// application/x-www-form-urlencoded, which is also how a URL's query carries parameters.
namespace wend::web {

/// A name or a value.
std::string form_encoded(std::string_view text);

/// The pairs between the "&"s as they are written, without empty ones.
std::vector<std::string_view> form_pairs(std::string_view form);

std::vector<Header> decode_form(std::string_view form);

}  // namespace wend::web
