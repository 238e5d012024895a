#include "actors/worker.hpp"

#include "actors/context_node.hpp"
#include "actors/coordinator.hpp"
#include "actors/spawn.hpp"
#include "query/memory/fact_store.hpp"
#include "query/sources/catalog.hpp"

namespace wend::actors {

namespace {

struct Working {
  Working(protocol::Worker::pointer actor, const std::string& cache_folder) : self(actor) {
    shared.facts = std::make_shared<query::FactStore>(cache_folder);
  }

  protocol::Worker::behavior_type behavior() {
    return {
        [this](protocol::Launch& launch, protocol::QuerySupervisor& supervisor, protocol::Dereferencer& dereferencer) {
          return protocol::Query(spawn_coordinator(self->system(), std::move(launch), shared, std::move(supervisor),
                                                   std::move(dereferencer)));
        },
        [this](const protocol::StartContextNode& start, const protocol::QuerySupervisor& owner) {
          return spawn_context_node(self->system(), start, caf::actor_cast<caf::strong_actor_ptr>(owner));
        },
        [this](const protocol::CatalogUpdate& update) { shared.catalog = std::make_shared<query::Catalog>(update); },
        [this](const protocol::Membership& membership) {
          if (membership.standing == protocol::Standing::drained) self->quit();
        },
    };
  }

  protocol::Worker::pointer self;
  query::SharedState shared{.catalog = std::make_shared<query::Catalog>()};
};

}  // namespace

protocol::Worker spawn_worker(caf::actor_system& system, const std::string& cache_folder) {
  return spawn_with<protocol::Worker, Working>(system, cache_folder);
}

}  // namespace wend::actors
