#pragma once

#include <string>
#include <vector>

#include "base/result.hpp"
#include "web/auth/login.hpp"

/// TOML files of `[[logins]]`, each with the members of a `web::Login`.
namespace wend::cli {

/// Of several logins for one URL or one WebID, the last holds.
Result<std::vector<web::Login>> read_login_file(const std::string& path);

/// Adds a Solid login to the file, which only its owner can read afterwards. "-" is standard output.
Result<> append_solid_login(const std::string& path, const web::Login& login);

}  // namespace wend::cli
