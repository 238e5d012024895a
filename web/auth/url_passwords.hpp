#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "web/auth/login.hpp"

/// Passwords in URLs, of the form https://user:password@host/path.
namespace wend::web {

/// The text, with the user and password taken out of each http or https URL in it.
std::string without_passwords(std::string_view text);

/// Collects the logins that URLs spell out. It is for what the user gave, and never for what came from the web.
class UrlLogins {
 public:
  /// Takes the user and password out of a URL. They are for that URL, or else for `stands_for`.
  void take(std::string& url, std::string_view stands_for = {});
  /// The same for each URL in a document.
  void take_all(std::string& text);
  /// Notes the user and password of an IRI in the query, which may never be fetched. Any other login for that URL goes
  /// first, and a conflict is no error.
  void offer(std::string iri);

  /// Each is added for its own URL, and for the rest of its origin unless another login is for that.
  /// Fails if one URL is given with two different users or passwords.
  Result<> add_to(std::vector<Login>& logins) const;

 private:
  std::vector<Login> taken_, offered_;
};

}  // namespace wend::web
