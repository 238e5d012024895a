#include "web/robots_gate.hpp"

#include "web/request_headers.hpp"

namespace wend::web {
namespace {

struct RobotsPlace {
  std::string url, located;
  std::string_view target;  ///< What its rules are to judge.
};

/// A site's robots.txt comes through the same mirror as its documents. Where a mirror covers only a part of the site,
/// the site is not contacted, and the rules of the mirror's own host apply.
RobotsPlace robots_place(const Ticket& ticket) {
  const auto beside = [](std::string_view url) {
    const std::string robots = std::string(origin_of(url)) + "/robots.txt";
    return RobotsPlace{robots, robots, url.substr(origin_of(url).size())};
  };
  RobotsPlace place = beside(ticket.request.url);
  if (ticket.located == ticket.request.url) return place;
  auto mirrored = ticket.policy->scope.locate(place.url);
  if (!mirrored || *mirrored == place.url) return beside(ticket.located);
  place.located = std::move(*mirrored);
  return place;
}

/// Points the ticket at where the response redirects, if it does and the scope allows.
bool follow_robots_redirect(Ticket& ticket, const Response& response, RedirectChain& redirects) {
  if (!is_redirect(response)) return false;
  auto url = redirects.follow(ticket.request.url, response.location);
  auto located = url ? ticket.policy->scope.locate(*url) : std::nullopt;
  if (!located) return false;
  ticket.request.url = std::move(*url);
  ticket.located = std::move(*located);
  return true;
}

}  // namespace

void RobotsGate::admit(Ticket&& ticket, Instant now, Released& released) {
  RobotsPlace place = robots_place(ticket);
  if (const Verdicts* verdicts = known_.find(place.located); verdicts != nullptr && now < verdicts->expires) {
    judge(std::move(ticket), *verdicts, released);
    return;
  }
  const auto [inquiry, is_new] = inquiries_.try_emplace({ticket.owner, place.located});
  if (is_new) {
    inquiry->second.id = next_id_++;
    by_id_.emplace(inquiry->second.id, inquiry);
    released.to_fetch.push_back({.owner = ticket.owner,
                                 .policy = ticket.policy,
                                 .request = {.id = inquiry->second.id, .url = std::move(place.url)},
                                 .located = std::move(place.located),
                                 .for_robots = true});
  }
  inquiry->second.waiting.push_back(std::move(ticket));
}

void RobotsGate::learn(Settled robots, Instant now, Released& released) {
  const auto found = by_id_.find(robots.ticket.request.id);
  if (found == by_id_.end()) return;
  auto& [key, inquiry] = *found->second;
  if (follow_robots_redirect(robots.ticket, robots.response, inquiry.redirects)) {
    released.to_fetch.push_back(std::move(robots.ticket));
    return;
  }

  Verdicts verdicts = verdicts_from(key.second, robots.response, now);
  for (Ticket& ticket : inquiry.waiting) judge(std::move(ticket), verdicts, released);
  const std::size_t bytes = verdicts.rules.heap_bytes();
  known_.put(key.second, std::move(verdicts), bytes);
  inquiries_.erase(found->second);
  by_id_.erase(found);
}

void RobotsGate::cancel(Owner owner) {
  auto inquiry = inquiries_.lower_bound({owner, ""});
  while (inquiry != inquiries_.end() && inquiry->first.first == owner) {
    by_id_.erase(inquiry->second.id);
    inquiry = inquiries_.erase(inquiry);
  }
}

RobotsGate::Verdicts RobotsGate::verdicts_from(const std::string& site, const Response& response, Instant now) {
  const Instant soon = now + limits::unreadable_robots_lifetime;
  // If the site itself is out of bounds, each of its requests will be refused in its own words.
  if (response.outcome == Outcome::refused) return {.expires = soon};
  if (response.outcome == Outcome::answered && response.status < 500 && response.status != 429) {
    const std::string_view text = response.status / 100 == 2 ? std::string_view(response.body) : "";
    // A copy from the HTTP cache has spent part of its day already, and only the cache knows how much.
    return {.rules = RobotRules::parse(text, product_token),
            .expires = response.cache == CacheUse::fresh ? soon : now + limits::robots_lifetime};
  }
  // Section 2.3.1.4: unreachable means that all is forbidden, unless an older copy is at hand.
  if (const Verdicts* old = known_.find(site); old != nullptr && !old->refusal)
    return {.rules = old->rules, .expires = soon};
  const std::string cause = response.error.empty() ? "HTTP status " + std::to_string(response.status) : response.error;
  return {.refusal = unanswered(Outcome::failed, "the site's robots.txt could not be read: " + cause), .expires = soon};
}

void RobotsGate::judge(Ticket&& ticket, const Verdicts& verdicts, Released& released) {
  if (verdicts.refusal) {
    released.stopped.push_back({std::move(ticket), *verdicts.refusal});
  } else if (verdicts.rules.empty() || verdicts.rules.allows(robots_place(ticket).target)) {
    released.to_fetch.push_back(std::move(ticket));
  } else {
    released.stopped.push_back({std::move(ticket), unanswered(Outcome::disallowed, "robots.txt forbids it")});
  }
}

}  // namespace wend::web
