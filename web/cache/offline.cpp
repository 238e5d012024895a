#include "web/cache/offline.hpp"

#include <openssl/sha.h>

#include <array>
#include <string>

#include "web/request_headers.hpp"

namespace wend::web {
namespace {

/// A digest, since a query to an endpoint can be far longer than a key should be. "o1" is the version of this scheme.
std::string offline_key(const Ticket& ticket) {
  const std::string request = std::to_string(ticket.for_robots ? -1 : static_cast<int>(ticket.request.purpose)) + ' ' +
                              ticket.located + ' ' + ticket.request.form;
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(request.data()), request.size(), digest.data());
  return "o1" + std::string(digest.begin(), digest.end());
}

/// Whether the response says something of the resource, and not just of the moment.
bool is_lasting(const Reply& reply) {
  const Response& response = reply.response;
  const bool is_whole = response.outcome == Outcome::answered || response.outcome == Outcome::not_rdf;
  return is_whole && reply.fault == Fault::none && response.status < 500 && response.status != 304 &&
         response.status != 408 && response.status != 429;
}

}  // namespace

void keep_offline_copy(Cache& cache, const Ticket& ticket, const Reply& reply) {
  if (!cache.has_disk() || is_authenticated(ticket) || !is_lasting(reply)) return;
  if (forbids_storing(reply.fields)) return cache.erase(offline_key(ticket));
  if (ticket.request.purpose != Purpose::endpoint && CacheEntry::worth_storing(reply)) return;
  cache.put_on_disk(offline_key(ticket), {.response = reply.response, .address = reply.address});
}

std::shared_ptr<const CacheEntry> find_offline_copy(Cache& cache, const Ticket& ticket) {
  return is_authenticated(ticket) ? nullptr : cache.find(offline_key(ticket));
}

Response offline_miss(const Ticket& ticket) {
  // No request follows, so there is nothing for a robots.txt to forbid.
  if (ticket.for_robots) return {.status = 404};
  return unanswered(Outcome::failed, is_authenticated(ticket)
                                         ? "offline, and the cache never holds what was fetched with credentials"
                                         : "offline, and not in the cache");
}

}  // namespace wend::web
