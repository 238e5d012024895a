#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "web/auth/login.hpp"

/// URLs of the form https://user:password@host/path.
namespace wend::web {

/// The text, with the user and password taken out of each http or https URL in it.
std::string without_passwords(std::string_view text);

/// Adds logins for the URLs in the text that name a user: each for its own URL, and for the rest of its origin unless
/// another login is closer. Call it only for what the user gave, and never for what came from the web.
/// Fails if one URL is given with two different users or passwords.
Result<> add_logins_from_urls(std::string_view text, std::vector<Login>& logins);

}  // namespace wend::web
