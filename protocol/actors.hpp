#pragma once

#include <caf/deserializer.hpp>
#include <caf/error.hpp>
#include <caf/serializer.hpp>
#include <caf/type_id.hpp>
#include <caf/typed_actor.hpp>

#include "heuristics/node_messages.hpp"
#include "protocol/messages.hpp"

/// The interface of every actor. The same messages serve across cores and across machines.
namespace wend::protocol {

using caf::reacts_to;
using caf::replies_to;

/// An actor that requests documents from a dereferencer. If it dies, its jobs are dropped.
using FetchClient = caf::typed_actor<reacts_to<DocumentBatch>>;

/// Fetches and reads documents for all queries. Each request is answered once, unless its job is released.
using Dereferencer = caf::typed_actor<reacts_to<FetchBatch, FetchClient>, reacts_to<Consumed>, reacts_to<Release>>;
/// A dereferencer with the messages that only its own process sends it: from its fetcher, its readers and itself.
using LocalDereferencer = Dereferencer::extend_with<FetchClient>::extend<reacts_to<Fetched>, reacts_to<Wake>>;

/// Parses one long document for a dereferencer.
using DocumentReader = caf::typed_actor<reacts_to<Wake>>;

/// Stands in for the dereferencers of a cluster, and gives each host to one of them.
using Router = Dereferencer::extend_with<FetchClient>::extend<reacts_to<Membership, Dereferencer>>;

/// A query, as its client sees it.
using Query = caf::typed_actor<reacts_to<Grant>, reacts_to<Cancel>>;

/// Stands between a query's client and its coordinator, in the process where it was asked, and runs it again if its
/// coordinator is lost.
using QuerySupervisor =
    Query::extend<reacts_to<QueryEvent>, reacts_to<ContextUpdate>, reacts_to<CatalogUpdate>, reacts_to<Wake>>;

/// Owns one query's evaluation, and alone decides that it is finished.
using Coordinator = Query::extend_with<FetchClient>::extend<reacts_to<heuristics::Decision>, reacts_to<Wake>>;

/// Owns the summaries and the waiting look-ups of one query node.
using ContextNode = caf::typed_actor<replies_to<heuristics::NodeUpdate>::with<heuristics::Decision>>;

/// Starts coordinators and context nodes on its machine. The daemon has one too. It ends when a `Membership` says that
/// it is drained.
using Worker = caf::typed_actor<replies_to<Launch, QuerySupervisor, Dereferencer>::with<Query>,
                                replies_to<StartContextNode, QuerySupervisor>::with<ContextNode>, reacts_to<Membership>,
                                reacts_to<CatalogUpdate>>;

/// Admits queries, and knows the workers.
using Gateway = caf::typed_actor<replies_to<Admit>::with<Placement, Worker, Dereferencer>, reacts_to<Vacate>,
                                 replies_to<PlaceContextNodes>::with<Worker>, reacts_to<Join, Worker, Dereferencer>,
                                 reacts_to<Membership>, reacts_to<CatalogUpdate>, reacts_to<SetCapacity>,
                                 reacts_to<RefreshMetrics>>;

/// The only actor that the cluster port publishes. It refuses a worker of another version before anything else is
/// exchanged.
using Handshake = caf::typed_actor<replies_to<Hello>::with<Welcome, Gateway>>;

}  // namespace wend::protocol

CAF_BEGIN_TYPE_ID_BLOCK(wend_data, first_custom_type_id)
CAF_ADD_TYPE_ID(wend_data, (wend::heuristics::NodeUpdate))
CAF_ADD_TYPE_ID(wend_data, (wend::heuristics::Decision))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Admit))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Cancel))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::CatalogUpdate))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::ContextUpdate))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::RefreshMetrics))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::DocumentBatch))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Fetched))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Grant))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Hello))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Join))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Launch))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Membership))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::QueryEvent))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::FetchBatch))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::PlaceContextNodes))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Placement))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Release))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::StartContextNode))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::SetCapacity))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Vacate))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Wake))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Welcome))
CAF_ADD_TYPE_ID(wend_data, (wend::protocol::Consumed))
CAF_END_TYPE_ID_BLOCK(wend_data)

CAF_BEGIN_TYPE_ID_BLOCK(wend_actors, id_block::wend_data::end)
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::FetchClient))
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::ContextNode))
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::Dereferencer))
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::Gateway))
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::Query))
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::QuerySupervisor))
CAF_ADD_TYPE_ID(wend_actors, (wend::protocol::Worker))
CAF_END_TYPE_ID_BLOCK(wend_actors)

namespace wend::protocol {

/// The message types that are plain data, and not handles of actors.
template <class T>
concept Data =
    caf::type_id<T>::value >= caf::id_block::wend_data::begin && caf::type_id<T>::value < caf::id_block::wend_data::end;

/// Makes all the types above known to an actor system that talks to others.
void add_message_types(caf::actor_system_config& config);

// The serialization is compiled once, behind these, and not in every file that sends a message.
caf::error transfer(caf::serializer& sink, caf::type_id_t type, void* data);
caf::error transfer(caf::deserializer& source, caf::type_id_t type, void* data);

}  // namespace wend::protocol

namespace caf {

template <wend::protocol::Data T>
error inspect(serializer& sink, T& data) {
  return wend::protocol::transfer(sink, type_id<T>::value, &data);
}

template <wend::protocol::Data T>
error inspect(deserializer& source, T& data) {
  return wend::protocol::transfer(source, type_id<T>::value, &data);
}

}  // namespace caf
