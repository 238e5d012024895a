#include "actors/dereferencers.hpp"

#include <algorithm>
#include <bit>
#include <caf/send.hpp>
#include <functional>

#include "actors/cluster/router.hpp"
#include "actors/dereferencer.hpp"
#include "base/machine.hpp"
#include "web/limits.hpp"

namespace wend::actors {
namespace {

/// The thread that drives libcurl does three fifths of a traversal's work, so three of them keep five cores busy.
std::uint32_t dereferencers_for(const web::Settings& settings) {
  const std::uint32_t for_the_cores = (3 * machine_cores() + 4) / 5;
  constexpr std::uint32_t fewest_connections_each = 64;
  const std::uint32_t most = settings.max_connections / std::max(fewest_connections_each, settings.per_host);
  return std::bit_floor(std::max(1U, std::min({for_the_cores, most, web::limits::dereferencers})));
}

void end_with(const auto& leader, const auto& follower) {
  leader->attach_functor(
      [address = follower.address()] { caf::anon_send_exit(address, caf::exit_reason::user_shutdown); });
}

}  // namespace

Result<protocol::Dereferencer> spawn_dereferencers(caf::actor_system& system, web::Settings settings,
                                                   const Observers& observers) {
  if (settings.dereferencers == 0) settings.dereferencers = dereferencers_for(settings);
  const FetcherFactory start_fetcher = std::bind_front(&web::Fetcher::start, settings);
  if (settings.dereferencers == 1) return spawn_dereferencer(system, start_fetcher, observers);
  const protocol::Router router = spawn_router(system, protocol::Dereferencer(), nullptr);
  for (protocol::MemberId id = 1; id <= settings.dereferencers; ++id) {
    auto member = spawn_dereferencer(system, start_fetcher, observers);
    if (!member) {
      caf::anon_send_exit(router, caf::exit_reason::user_shutdown);
      return member;
    }
    end_with(router, *member);
    end_with(*member, router);
    caf::anon_send(router, protocol::Membership{protocol::Standing::joined, id, "dereferencer " + std::to_string(id)},
                   *member);
  }
  return protocol::Dereferencer(router);
}

}  // namespace wend::actors
