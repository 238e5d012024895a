#pragma once

#include "base/result.hpp"
#include "protocol/answer.hpp"
#include "protocol/options.hpp"

/// Passwords that a user has written into URLs are used, and never shown.
namespace wend::query {

/// Turns them into logins, and takes them out of the request's addresses, its VoID files and its SERVICE clauses.
/// Any other IRI of the query is a term, which must stay as it is written.
Result<> move_passwords_to_logins(protocol::QueryRequest& request);

/// Takes the passwords that are left, those in links from the web too, out of all but data: rows, and what is saved.
void hide_passwords(protocol::Event& event);

}  // namespace wend::query
