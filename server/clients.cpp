#include "server/clients.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "web/request_headers.hpp"

namespace wend::server {
namespace {

constexpr std::uint32_t largest_share = 1000;
constexpr std::size_t longest_client_name = 100;

Result<> check_client(const NamedClient& client) {
  if (client.token.empty()) return failure("it needs a 'token' or a 'token_file'");
  if (!is_printable_token(client.token)) return failure("its token must be printable ASCII without spaces");
  if (client.share == 0 || client.share > largest_share) {
    return failure(fmt::format("'share' must be from 1 to {}", largest_share));
  }
  if (!(client.budgets.timeout > 0) || client.budgets.max_memory == 0) {
    return failure("'budgets.timeout' and 'budgets.max_memory' must be above 0");
  }
  return web::check_credentials({.credentials = client.credentials, .logins = client.logins});
}

}  // namespace

bool is_printable_token(const std::string& token) {
  return std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; });
}

Result<> check_clients(const std::vector<NamedClient>& clients, const std::string& single_token) {
  std::set<std::string_view> names, tokens{single_token};
  for (const NamedClient& client : clients) {
    if (client.name.empty() || client.name.size() > longest_client_name || printable(client.name) != client.name) {
      return failure(
          fmt::format("each of 'clients' needs a 'name' of up to {} bytes, on one line", longest_client_name));
    }
    Result<> usable = check_client(client);
    if (usable && !names.insert(client.name).second) usable = failure("another client has the same name");
    if (usable && !tokens.insert(client.token).second) usable = failure("its token is not its alone");
    if (!usable) return failure(fmt::format("the client {}: {}", client.name, usable.error().message));
  }
  return {};
}

Result<protocol::QueryRequest> request_of_client(protocol::QueryRequest request, const NamedClient& client,
                                                 const std::vector<web::Login>& shared_logins) {
  web::Policy& policy = request.policy;
  // A login follows its URL to the mirror, which the client could run itself.
  if (!policy.scope.mirrors.empty() && !(client.logins.empty() && client.credentials.empty())) {
    return failure("a client for which the daemon keeps logins or credentials cannot give mirrors");
  }
  policy.logins.insert(policy.logins.end(), client.logins.begin(), client.logins.end());
  if (policy.scope.mirrors.empty())
    policy.logins.insert(policy.logins.end(), shared_logins.begin(), shared_logins.end());
  policy.credentials.insert(policy.credentials.end(), client.credentials.begin(), client.credentials.end());
  request.budgets = request.budgets.capped_by(client.budgets);
  return request;
}

}  // namespace wend::server
