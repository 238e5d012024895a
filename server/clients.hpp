#pragma once

#include <boost/describe/class.hpp>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "base/result.hpp"
#include "protocol/options.hpp"

namespace wend::server {

/// A user or a program that the daemon knows by a token of its own. One without a name stands for all who hold the
/// daemon's single token, or for everybody if there is no token at all.
struct NamedClient {
  std::string name;
  std::string token;
  std::string token_file;  ///< For `wend serve`, which reads the token from it.
  bool admin = false;      ///< Sees and cancels the queries of others, and reads /metrics.

  std::uint32_t share = 1;        ///< Its weight against other clients that want the same host or connections.
  std::uint32_t max_queries = 0;  ///< Running at once; 0 for the daemon's `max_client_queries`.
  /// The daemon's budgets apply as well. By default the client has no further ones.
  protocol::Budgets budgets{.timeout = std::numeric_limits<double>::max(),
                            .max_documents = std::numeric_limits<std::uint64_t>::max(),
                            .max_memory = std::numeric_limits<std::uint64_t>::max()};

  /// Used by each of its queries, and never told to it.
  std::vector<web::Login> logins;
  std::vector<web::Credential> credentials;

  /// Whether it may list and cancel a query of the client with that name.
  [[nodiscard]] bool oversees(const std::string& owner) const { return admin || owner == name; }
};
BOOST_DESCRIBE_STRUCT(NamedClient, (),
                      (name, token, token_file, admin, share, max_queries, budgets, logins, credentials))

/// Names the first client that cannot work. The message holds no secret.
Result<> check_clients(const std::vector<NamedClient>& clients, const std::string& single_token);

/// Whether the text can be sent as a token on both protocols.
bool is_printable_token(const std::string& token);

/// Narrows a request to its client's budgets, and adds the logins that the daemon keeps for that client and for all.
Result<protocol::QueryRequest> request_of_client(protocol::QueryRequest request, const NamedClient& client,
                                                 const std::vector<web::Login>& shared_logins);

}  // namespace wend::server
