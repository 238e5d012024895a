#pragma once

#include "base/result.hpp"
#include "protocol/options.hpp"

namespace wend::query {

/// Turns the passwords that a user has written into URLs into logins, and takes them out of the request's addresses,
/// its VoID files and its SERVICE clauses. Any other IRI of the query is a term, which must stay as it is written.
Result<> move_passwords_to_logins(protocol::QueryRequest& request);

}  // namespace wend::query
