#include "web/request_headers.hpp"

#include <algorithm>

#include "rdf/ascii.hpp"
#include "rdf/reader.hpp"
#include "rdf/term.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

bool is_field_name(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](char c) {
    return rdf::ascii::is_alphanumeric(c) || std::string_view("!#$%&'*+-.^_`|~").find(c) != std::string_view::npos;
  });
}

/// With one of these a query could send a request elsewhere, or spoil a connection that others use.
bool frames_the_message(std::string_view name) {
  const std::string lower = rdf::to_lower(name);
  return lower == "host" || lower == "content-length" || lower == "transfer-encoding" || lower == "connection" ||
         lower == "upgrade";
}

}  // namespace

Result<std::string> user_agent(std::string_view contact) {
  if (!fits_in_field(contact)) return failure("the contact must be one line, without control characters");
  std::string agent = std::string(product_token) + "/" WEND_VERSION;
  if (!contact.empty()) agent.append(" (").append(contact).append(")");
  return agent;
}

std::string_view accept_header(const Ticket& ticket) {
  if (ticket.for_robots) return "text/plain, */*;q=0.1";
  if (ticket.request.purpose == Purpose::document) return rdf::accepted_media_types();
  if (ticket.request.purpose == Purpose::context) return "application/ld+json, application/json;q=0.9, */*;q=0.1";
  return "application/sparql-results+json, application/sparql-results+xml;q=0.8, */*;q=0.1";
}

Result<> check_credentials(const std::vector<Credential>& credentials) {
  for (const auto& [origin, header] : credentials) {
    if (!url_of(origin)) return failure("a credential's origin is not an http or https URL");
    if (!is_field_name(header.name)) return failure("a credential's header has no valid name");
    if (frames_the_message(header.name)) return failure("a credential cannot set the header " + header.name);
    if (!fits_in_field(header.value)) return failure("the credential " + header.name + " holds a control character");
  }
  return {};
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

}  // namespace wend::web
