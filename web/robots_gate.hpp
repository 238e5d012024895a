#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/lru.hpp"
#include "web/limits.hpp"
#include "web/redirects.hpp"
#include "web/robots.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// Holds requests until their site's robots.txt is known, and remembers it for all owners. It fetches nothing itself.
class RobotsGate {
 public:
  /// What the gate lets go.
  struct Released {
    std::vector<Ticket> to_fetch;  ///< Among them its own requests, whose responses `learn` must get.
    std::vector<Settled> stopped;
  };

  void admit(Ticket&& ticket, Instant now, Released& released);
  void learn(Settled robots, Instant now, Released& released);
  void cancel(Owner owner);

 private:
  struct Verdicts {
    RobotRules rules;
    std::optional<Response> refusal;  ///< For every request, if robots.txt could not be read.
    Instant expires;
  };
  struct Inquiry {
    std::uint32_t id = 0;
    RedirectChain redirects{limits::robots_redirects};
    std::vector<Ticket> waiting;
  };
  /// Each owner asks for itself, so that none waits on another's queue. Equal requests are shared further on.
  using Inquiries = std::map<std::pair<Owner, std::string>, Inquiry>;

  Verdicts verdicts_from(const std::string& site, const Response& response, Instant now);
  static void judge(Ticket&& ticket, const Verdicts& verdicts, Released& released);

  Lru<Verdicts> known_{limits::robots_memory};  ///< By the URL that robots.txt is really fetched from.
  Inquiries inquiries_;
  std::map<std::uint32_t, Inquiries::iterator> by_id_;
  std::uint32_t next_id_ = 0;
};

}  // namespace wend::web
