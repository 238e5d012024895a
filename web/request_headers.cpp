#include "web/request_headers.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "rdf/reader.hpp"
#include "sparql/result_reader.hpp"
#include "web/auth/login_gate.hpp"
#include "web/content_decoder.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

bool is_token(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) {
    return ascii::is_alphanumeric(c) || std::string_view("!#$%&'*+-.^_`|~").find(c) != std::string_view::npos;
  });
}

/// With one of these a query could send a request elsewhere, or spoil a connection that others use.
bool frames_the_message(std::string_view name) {
  const std::string lower = ascii::to_lower(name);
  return lower == "host" || lower == "content-length" || lower == "transfer-encoding" || lower == "connection" ||
         lower == "upgrade";
}

/// Empty unless the contact is one mail address.
std::string_view mailbox_in(std::string_view contact) {
  if (contact.starts_with("mailto:")) contact.remove_prefix(std::string_view("mailto:").size());
  const std::size_t at = contact.find('@');
  const bool is_address =
      at != std::string_view::npos && is_token(contact.substr(0, at)) && is_token(contact.substr(at + 1));
  return is_address ? contact : "";
}

}  // namespace

std::string user_agent(std::string_view contact) {
  std::string agent = std::string(product_token) + "/" WEND_VERSION;
  if (contact.empty()) return agent;
  agent += " (";
  for (const char c : contact) {
    if (c == '(' || c == ')' || c == '\\') agent += '\\';
    agent += c;
  }
  return agent + ")";
}

std::string_view accept_header(const Ticket& ticket) {
  if (ticket.for_robots) return "text/plain, */*;q=0.1";
  if (ticket.request.rdf_only) return rdf::accepted_rdf_media_types();
  if (ticket.request.purpose == Purpose::document) return rdf::accepted_media_types();
  if (ticket.request.purpose == Purpose::context) return "application/ld+json, application/json;q=0.9, */*;q=0.1";
  static const std::string results = std::string(sparql::result_media_types) + ", */*;q=0.1";
  return results;
}

std::vector<std::string> header_lines(const Ticket& ticket, std::string_view contact) {
  const auto line = [](std::string_view name, std::string_view value) {
    std::string text;
    text.reserve(name.size() + 2 + value.size());
    text.append(name).append(": ").append(value);
    return text;
  };
  const std::vector<Header> credentials = credentials_for(ticket);
  std::vector<std::string> lines;
  lines.reserve(2);
  lines.push_back(line("Accept", accept_header(ticket)));
  const auto names_encodings = [](const Header& header) {
    return ascii::equals_in_any_case(header.name, "accept-encoding");
  };
  if (std::ranges::none_of(credentials, names_encodings))
    lines.push_back(line("Accept-Encoding", ContentDecoder::accepted));
  if (const std::string_view mailbox = mailbox_in(contact); !mailbox.empty()) lines.push_back(line("From", mailbox));
  if (!ticket.request.form.empty()) {
    // Without a charset, Tomcat reads a form as Latin-1.
    lines.emplace_back("Content-Type: application/x-www-form-urlencoded; charset=UTF-8");
    lines.emplace_back("Expect:");  // Or libcurl would wait for leave to send a large form.
  }
  for (const auto& [name, value] : credentials) {
    // libcurl takes a colon with nothing after it as the wish to send no such header.
    lines.emplace_back(name).append(ascii::trim(value).empty() ? ";" : ": " + value);
  }
  for (const auto& [name, value] : sign_attempt(ticket)) lines.push_back(line(name, value));
  return lines;
}

Result<> check_credentials(const Policy& policy) {
  for (const auto& [origin, header] : policy.credentials) {
    if (!url_of(origin)) return failure("a credential's origin is not an http or https URL");
    if (!is_token(header.name)) return failure("a credential's header has no valid name");
    if (frames_the_message(header.name)) return failure("a credential cannot set the header " + header.name);
    if (!fits_in_field(header.value)) return failure("the credential " + header.name + " holds a control character");
  }
  return check_logins(policy.logins);
}

std::vector<Header> credentials_for(const Ticket& ticket) {
  std::vector<Header> headers;
  if (ticket.for_robots) return headers;
  for (const auto& [origin, header] : ticket.policy->credentials) {
    const auto url = url_of(origin);
    if (url && origin_of(*url) == origin_of(ticket.request.url)) headers.push_back(header);
  }
  return headers;
}

bool is_authenticated(const Ticket& ticket) { return ticket.signature || !credentials_for(ticket).empty(); }

}  // namespace wend::web
