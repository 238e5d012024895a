#include "web/auth/login_gate.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/ascii.hpp"
#include "web/auth/authenticator.hpp"
#include "web/request_headers.hpp"

namespace wend::web {

/// One login in use.
struct LoginGate::Session {
  std::unique_ptr<Authenticator> authenticator;
  std::vector<Ticket> waiting;
  bool logging_in = false;
  unsigned uncharged_requests = 0;  ///< Login requests that no query's statistics count yet.
  std::string last_warning;
};

/// How one request is signed.
struct Signature {
  std::shared_ptr<LoginGate::Session> session;
  Attempts attempts;
  std::function<std::vector<Header>(const Ticket&)> sign_own_request;  ///< Set for a `LoginRequest` only.
};

namespace {

/// The gate's own requests have a queue of their own, so that a new token does not wait behind a query's look-ups, and
/// does not end with the query that needed it first.
constexpr Owner login_owner = std::numeric_limits<Owner>::max();

std::unique_ptr<Authenticator> authenticator_for(const Login& login) {
  if (!login.webid.empty()) return solid_authenticator(login);
  return login.token.empty() ? password_authenticator(login) : bearer_authenticator(login);
}

std::string session_key(const Login& login, const Scope& scope) {
  std::string key;
  const auto add = [&](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) key.append(std::to_string(text.size())).append(":").append(text);
    key += ';';
  };
  add({login.url, login.user, login.password, login.scheme, login.token, login.webid, login.issuer, login.client_id,
       login.client_secret});
  add(login.origins);
  add(scope.only_hosts);
  for (const Mirror& mirror : scope.mirrors) add({mirror.from, mirror.to});
  return key;
}

bool has_own_authorization(const Ticket& ticket) {
  return std::ranges::any_of(credentials_for(ticket),
                             [](const Header& header) { return ascii::to_lower(header.name) == "authorization"; });
}

}  // namespace

std::vector<Header> sign_attempt(const Ticket& ticket) {
  if (!ticket.signature) return {};
  Signature& signature = *ticket.signature;
  if (signature.sign_own_request) return signature.sign_own_request(ticket);
  return signature.session->authenticator->sign(ticket, signature.attempts);
}

void LoginGate::admit(Ticket&& ticket, Instant now, Released& released) {
  if (ticket.policy->logins.empty() || ticket.for_robots || has_own_authorization(ticket)) {
    released.to_fetch.push_back(std::move(ticket));
    return;
  }
  const Sessions& sessions = sessions_for(ticket);
  const auto match = [&](const auto& session) { return session->authenticator->match(ticket.request.url); };
  const std::shared_ptr<Session>& closest = *std::ranges::max_element(sessions, {}, match);
  const bool is_signed = match(closest) > 0;
  for (const std::shared_ptr<Session>& session : sessions) {
    if (is_signed && session != closest) continue;
    start_login_request(session, ticket, now, released);
    if (session->logging_in && session->authenticator->holds_back(ticket.request.url, now)) {
      // A waiting ticket must not keep its own session alive.
      if (ticket.signature) ticket.signature->session.reset();
      session->waiting.push_back(std::move(ticket));
      return;
    }
  }
  if (!is_signed) ticket.signature.reset();
  if (is_signed && !ticket.signature) ticket.signature = std::make_shared<Signature>();
  if (is_signed) ticket.signature->session = closest;
  released.to_fetch.push_back(std::move(ticket));
}

void LoginGate::review(Settled&& settled, Instant now, Released& released) {
  Ticket& ticket = settled.ticket;
  if (ticket.owner == login_owner) {
    finish_login_request(settled, now, released);
    return;
  }
  if (ticket.signature) {
    const std::shared_ptr<Session> session = ticket.signature->session;
    Attempts& attempts = ticket.signature->attempts;
    if (session->authenticator->should_repeat(ticket, attempts, settled.response, now)) {
      ++attempts.repeats;
      admit(std::move(ticket), now, released);
      return;
    }
    // Renews the token for the requests that are still queued.
    start_login_request(session, ticket, now, released);
  }
  if (const auto sessions = by_owner_.find(ticket.owner); sessions != by_owner_.end()) {
    for (const std::shared_ptr<Session>& session : sessions->second) {
      const unsigned charged = std::min(session->uncharged_requests, unsigned{UINT8_MAX} - ticket.requests);
      session->uncharged_requests -= charged;
      ticket.requests += charged;
    }
  }
  released.finished.push_back(std::move(settled));
}

void LoginGate::cancel(Owner owner) {
  const auto sessions = by_owner_.extract(owner);
  if (!sessions) return;
  for (const std::shared_ptr<Session>& session : sessions.mapped()) {
    std::erase_if(session->waiting, [&](const Ticket& ticket) { return ticket.owner == owner; });
  }
}

const LoginGate::Sessions& LoginGate::sessions_for(const Ticket& ticket) {
  Sessions& sessions = by_owner_[ticket.owner];
  if (!sessions.empty()) return sessions;
  for (const Login& login : ticket.policy->logins) {
    std::string key = session_key(login, ticket.policy->scope);
    if (const std::shared_ptr<Session>* known = known_.find(key)) {
      sessions.push_back(*known);
      continue;
    }
    sessions.push_back(std::make_shared<Session>(Session{authenticator_for(login)}));
    known_.put(std::move(key), sessions.back(), limits::login_session_bytes);
  }
  return sessions;
}

void LoginGate::start_login_request(const std::shared_ptr<Session>& session, const Ticket& cause, Instant now,
                                    Released& released) {
  while (!session->logging_in) {
    std::optional<LoginRequest> next = session->authenticator->next_request(cause.request.url, now);
    if (!next) return;
    auto located = cause.policy->scope.locate(next->request.url);
    if (!located) {
      const Response refusal = unanswered(Outcome::refused, "its host is not among those that the query may contact");
      learn(*session, refusal, now);
      continue;
    }
    Ticket ticket{.owner = login_owner,
                  .policy = std::make_shared<Policy>(
                      Policy{.scope = cause.policy->scope, .max_document_size = limits::login_document_bytes}),
                  .request = std::move(next->request),
                  .located = std::move(*located)};
    if (next->sign) ticket.signature = std::make_shared<Signature>(Signature{session, {}, std::move(next->sign)});
    ticket.request.id = next_id_++;
    logging_in_.emplace(ticket.request.id, session);
    session->logging_in = true;
    released.to_fetch.push_back(std::move(ticket));
  }
}

void LoginGate::learn(Session& session, const Response& response, Instant now) {
  const Result<> learned = session.authenticator->learn(response, now);
  if (learned || learned.error().message == session.last_warning) return;
  session.last_warning = learned.error().message;
  warn_(session.last_warning);
}

void LoginGate::finish_login_request(const Settled& settled, Instant now, Released& released) {
  const auto entry = logging_in_.extract(settled.ticket.request.id);
  if (!entry) return;
  Session& session = *entry.mapped();
  session.logging_in = false;
  session.uncharged_requests += settled.ticket.requests;
  learn(session, settled.response, now);
  for (Ticket& ticket : std::exchange(session.waiting, {})) admit(std::move(ticket), now, released);
}

}  // namespace wend::web
