#include "cli/login/login_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/toml_file.hpp"

namespace wend::cli {
namespace {

std::string toml_of_solid_login(const web::Login& login) {
  std::string toml = "\n[[logins]]\n";
  // A string or a list of strings is written in TOML as it is in JSON.
  const auto add = [&](std::string_view key, const auto& value) {
    if (value.empty()) return;
    toml.append(key).append(" = ");
    protocol::append_json(toml, value);
    toml += '\n';
  };
  add("webid", login.webid);
  add("issuer", login.issuer);
  add("client_id", login.client_id);
  add("client_secret", login.client_secret);
  add("origins", login.origins);
  return toml;
}

/// What is there already stays, in UTF-8 like what is added.
std::error_code add_to_private_file(int descriptor, const std::string& path, const std::string& addition) {
  if (struct stat status{}; ::fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
    return write_all(descriptor, addition);
  }
  if (::fchmod(descriptor, S_IRUSR | S_IWUSR) != 0) return {errno, std::generic_category()};
  const std::string bytes = read_file(path).value_or("");
  const std::string text = decode_text(bytes).value_or(bytes);
  if (text == bytes) return write_all(descriptor, addition);
  if (::ftruncate(descriptor, 0) != 0) return {errno, std::generic_category()};
  return write_all(descriptor, text + addition);
}

}  // namespace

Result<std::vector<web::Login>> read_login_file(const std::string& path) {
  std::vector<web::Login> logins;
  const Result<> read = read_toml_file(path, [&](const boost::json::value& json) {
    return protocol::read_members(json, protocol::Unknown::refuse, [&](const auto& visit) { visit("logins", logins); });
  });
  if (!read) return failure(read.error());
  if (const Result<> usable = web::check_logins(logins); !usable) return failure(path + ": " + usable.error().message);

  std::vector<web::Login> latest;
  std::set<std::string> seen;
  for (auto& login : std::views::reverse(logins)) {
    if (seen.insert(login.webid + " " + web::url_prefix_of(login.url)).second) latest.push_back(std::move(login));
  }
  std::ranges::reverse(latest);
  return latest;
}

Result<> append_solid_login(const std::string& path, const web::Login& login) {
  const std::string toml = toml_of_solid_login(login);
  if (path == "-") return write_file(path, toml);
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR);
  const std::error_code error =
      descriptor < 0 ? std::error_code(errno, std::generic_category()) : add_to_private_file(descriptor, path, toml);
  if (descriptor >= 0) ::close(descriptor);
  return error ? failure("cannot write " + path + ": " + error.message()) : Result<>();
}

}  // namespace wend::cli
