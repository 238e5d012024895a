#include "actors/dereferencers.hpp"

#include <algorithm>
#include <bit>
#include <caf/send.hpp>

#include "actors/cluster/router.hpp"
#include "actors/dereferencer.hpp"
#include "base/machine.hpp"
#include "web/cache/memory_cache.hpp"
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

/// `follower` is a handle, which keeps its actor alive until then, or an address, which does not.
void end_with(const auto& leader, const auto& follower) {
  leader->attach_functor([follower] { caf::anon_send_exit(follower, caf::exit_reason::user_shutdown); });
}

}  // namespace

Result<protocol::Dereferencer> spawn_dereferencers(caf::actor_system& system, web::Settings settings,
                                                   const Observers& observers) {
  if (settings.dereferencers == 0) settings.dereferencers = dereferencers_for(settings);
  const auto memory_cache = std::make_shared<web::MemoryCache>(settings.memory_cache_size);
  const FetcherFactory start_fetcher = [&](web::Fetcher::Listener listener) {
    return web::Fetcher::start(settings, std::move(listener), memory_cache);
  };
  if (settings.dereferencers == 1) return spawn_dereferencer(system, start_fetcher, observers);
  const protocol::Router router = spawn_router(system, protocol::Dereferencer(), nullptr);
  for (protocol::MemberId id = 1; id <= settings.dereferencers; ++id) {
    auto member = spawn_dereferencer(system, start_fetcher, observers, settings.dereferencers);
    if (!member) {
      caf::anon_send_exit(router, caf::exit_reason::user_shutdown);
      return member;
    }
    // Else the fetcher's thread might hold the last handle for a moment, and would have to destroy itself.
    end_with(router, *member);
    end_with(*member, router.address());
    caf::anon_send(router, protocol::Membership{protocol::Standing::joined, id, "dereferencer " + std::to_string(id)},
                   *member);
  }
  return protocol::Dereferencer(router);
}

}  // namespace wend::actors
