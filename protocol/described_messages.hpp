#pragma once

#include "heuristics/node_messages.hpp"
#include "protocol/described.hpp"
#include "protocol/messages.hpp"

// The fields of the messages between actors. A field that is missing here does not reach another machine.

namespace wend::rdf {
BOOST_DESCRIBE_STRUCT(RemoteContext, (), (url, json, error))
}  // namespace wend::rdf

namespace wend::heuristics {
BOOST_DESCRIBE_STRUCT(Edge, (), (predicate, other, incoming))
BOOST_DESCRIBE_STRUCT(Resource, (), (context, star))
BOOST_DESCRIBE_STRUCT(Outcome, (), (star, results))
BOOST_DESCRIBE_STRUCT(GroupAssignment, (), (context, group))
BOOST_DESCRIBE_STRUCT(LookupYield, (), (context, rows, lookups))
BOOST_DESCRIBE_STRUCT(GroupPrior, (), (group, rows, lookups))
BOOST_DESCRIBE_STRUCT(NodeUpdate, (),
                      (resources, outcomes, delta, withdrawn, priors, assignments, taken, credits, typical_yield,
                       offers, audit))
BOOST_DESCRIBE_STRUCT(Judgement, (), (context, likeness, explore))
BOOST_DESCRIBE_STRUCT(Offer, (), (context, worth))
BOOST_DESCRIBE_STRUCT(Draw, (), (context, position, floor))
BOOST_DESCRIBE_STRUCT(Trait, (), (edge, group, seen, with_results))
BOOST_DESCRIBE_STRUCT(Decision, (), (node, judgements, offers, draws, traits, summary_size))
}  // namespace wend::heuristics

namespace wend::protocol {
BOOST_DESCRIBE_STRUCT(FetchBatch, (),
                      (job, policy, filter, contexts, requests, seeks_near_misses, max_memory, wants_receipt))
BOOST_DESCRIBE_STRUCT(NearMiss, (), (wanted, found, resemblance, url))
BOOST_DESCRIBE_STRUCT(NestedGraphs, (), (names, starts))
BOOST_DESCRIBE_STRUCT(Document, (),
                      (response, bytes, is_rdf, statements, triples, errors, repairs, missing_contexts, alternates,
                       near_misses, graphs))
BOOST_DESCRIBE_STRUCT(DocumentBatch, (), (job, documents, shortage))
BOOST_DESCRIBE_STRUCT(Consumed, (), (job, bytes))
BOOST_DESCRIBE_STRUCT(Release, (), (job))
BOOST_DESCRIBE_STRUCT(Fetched, (), (job, responses))
BOOST_DESCRIBE_STRUCT(Admit, (), (pinned))
BOOST_DESCRIBE_STRUCT(SetCapacity, (), (max_queries))
BOOST_DESCRIBE_STRUCT(Vacate, (), ())
BOOST_DESCRIBE_STRUCT(Placement, (), (query, member, has_context_workers, lacks_memory))
BOOST_DESCRIBE_STRUCT(Launch, (), (query, request, only_hosts, credit, remote_context_nodes, byte_credit))
BOOST_DESCRIBE_STRUCT(Grant, (), (rows, bytes))
BOOST_DESCRIBE_STRUCT(Cancel, (), ())
BOOST_DESCRIBE_STRUCT(Wake, (), (for_work))
BOOST_DESCRIBE_STRUCT(Load, (), (bytes, lookups_waiting, rows_waiting))
BOOST_DESCRIBE_STRUCT(QueryEvent, (), (query, event, load, repeatable))
BOOST_DESCRIBE_STRUCT(CatalogUpdate, (), (documents, trust))
BOOST_DESCRIBE_STRUCT(ContextUpdate, (), (query, node, update))
BOOST_DESCRIBE_STRUCT(PlaceContextNodes, (), (in_daemon))
BOOST_DESCRIBE_STRUCT(StartContextNode, (), (node, settings, seed))
BOOST_DESCRIBE_STRUCT(Hello, (), (version))
BOOST_DESCRIBE_STRUCT(Welcome, (), (web))
BOOST_DESCRIBE_STRUCT(Join, (), (name, roles))
BOOST_DESCRIBE_STRUCT(Membership, (), (standing, member, name, fetches))
BOOST_DESCRIBE_STRUCT(RefreshMetrics, (), ())
}  // namespace wend::protocol
