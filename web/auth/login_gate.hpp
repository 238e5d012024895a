#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/lru.hpp"
#include "web/limits.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// Gives each request the authenticator of the login that is for its URL, holds it until that can sign, and sends it
/// round again after a challenge. It fetches nothing itself.
class LoginGate {
 public:
  /// The requests that may now be fetched, and the responses that are final.
  struct Released {
    std::vector<Ticket> to_fetch;  ///< Among them its own requests.
    std::vector<Settled> finished;
  };

  /// `warn` is told when logging in fails.
  explicit LoginGate(std::function<void(std::string)> warn) : warn_(std::move(warn)) {}

  void admit(Ticket&& ticket, Instant now, Released& released);
  /// Must get the response to every ticket that the gate has let go.
  void review(Settled&& settled, Instant now, Released& released);
  void cancel(Owner owner);

 private:
  struct Session;
  using Sessions = std::vector<std::shared_ptr<Session>>;

  const Sessions& sessions_for(const Ticket& ticket);
  void start_login_request(const std::shared_ptr<Session>& session, const Ticket& cause, Instant now,
                           Released& released);
  void learn(Session& session, const Response& response, Instant now);
  void finish_login_request(const Settled& settled, Instant now, Released& released);

  std::function<void(std::string)> warn_;
  /// Queries share a session only if their logins are equal, secrets and all, and so are their scopes.
  Lru<std::shared_ptr<Session>> known_{limits::login_memory};
  std::map<Owner, Sessions> by_owner_;
  std::map<std::uint32_t, std::shared_ptr<Session>> logging_in_;  ///< By the id of the request.
  std::uint32_t next_id_ = 0;

  friend struct Signature;
};

/// The headers that authenticate an attempt that leaves now. Each call gives new ones.
std::vector<Header> sign_attempt(const Ticket& ticket);

}  // namespace wend::web
