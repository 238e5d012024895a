#pragma once

#include <boost/describe/class.hpp>
#include <boost/describe/enum.hpp>

#include "protocol/answer.hpp"
#include "protocol/engine_settings.hpp"
#include "protocol/options.hpp"
#include "web/exchange.hpp"

// The fields of all plain data that leaves a process. CAF's serialization, the JSON of the messaging protocol and the
// TOML of the configuration are derived from these lists, so a field that is missing here does not travel, and a name
// here is a released name.

namespace wend::rdf {
BOOST_DESCRIBE_STRUCT(PackedTerms, (), (bytes, size))
}  // namespace wend::rdf

namespace wend::sparql {
BOOST_DESCRIBE_ENUM(QueryForm, select, ask, construct, describe)
BOOST_DESCRIBE_STRUCT(Head, (), (form, variables, prefixes))
}  // namespace wend::sparql

namespace wend::planner {
BOOST_DESCRIBE_STRUCT(Trust, (), (uri_spaces, vocabularies, linksets, partitions))
BOOST_DESCRIBE_STRUCT(ExplainedStep, (),
                      (pattern, subject, predicate, object, looks_up, within, prunable, not_pruned_because, discovers))
BOOST_DESCRIBE_STRUCT(Annotation, (), (node, classes))
BOOST_DESCRIBE_STRUCT(Removal, (), (rule, datasets))
BOOST_DESCRIBE_STRUCT(ExplainedPattern, (), (pattern, datasets, removed))
BOOST_DESCRIBE_STRUCT(Explanation, (), (reach, starts, steps, annotations, patterns, query))
}  // namespace wend::planner

namespace wend::heuristics {
BOOST_DESCRIBE_STRUCT(Settings, (),
                      (mode, recall, guess, summary_size, ratio, delta, delta_decay, delta_divisor, verify_share,
                       min_agreement, vocabulary, summaries, links, constants, both_ends, incoming_links, paths,
                       duplicates, late_optional, redirects, memory, bypass_redirects, large_shortcuts, rows_first))
BOOST_DESCRIBE_STRUCT(Pruned, (), (reason, lookups, detail))
BOOST_DESCRIBE_STRUCT(Feature, (), (text, with_results, seen))
BOOST_DESCRIBE_STRUCT(NodeReport, (), (node, fetched, waiting, pruned, summary_size, features, is_path))
BOOST_DESCRIBE_STRUCT(LinkReport, (), (use, from, predicate, to, verdict, checked, agreed))
BOOST_DESCRIBE_STRUCT(HypothesisReport, (), (kind, subject, verdict, checked, agreed, remembered))
BOOST_DESCRIBE_STRUCT(Report, (),
                      (nodes, links, audits, hypotheses, constants_read, far_end_documents, redirects_bypassed,
                       facts_recalled, operators_deferred, not_pruned, shortcut_targets, rows_first))
}  // namespace wend::heuristics

namespace wend::web {
BOOST_DESCRIBE_ENUM(Purpose, document, context, endpoint)
BOOST_DESCRIBE_ENUM(Outcome, answered, not_rdf, disallowed, refused, too_large, timed_out, failed)
BOOST_DESCRIBE_ENUM(CacheUse, none, fresh, revalidated, shared_in_flight)
BOOST_DESCRIBE_STRUCT(Mirror, (), (from, to))
BOOST_DESCRIBE_STRUCT(Scope, (), (mirrors, only_hosts))
BOOST_DESCRIBE_STRUCT(Header, (), (name, value))
BOOST_DESCRIBE_STRUCT(Credential, (), (origin, header))
BOOST_DESCRIBE_STRUCT(Login, (), (url, user, password, scheme, token, webid, issuer, client_id, client_secret, origins))
BOOST_DESCRIBE_STRUCT(Policy, (), (scope, credentials, per_host, max_document_size, logins, client, share))
BOOST_DESCRIBE_STRUCT(Request, (), (id, url, purpose, obey_robots, form, rdf_only))
BOOST_DESCRIBE_STRUCT(Response, (),
                      (id, outcome, error, status, content_type, location, headers, body, requests, cache, seconds,
                       host))
BOOST_DESCRIBE_STRUCT(Settings, (),
                      (contact, only_hosts, guard_addresses, allowed_networks, ca_file, per_host, max_connections,
                       host_rate, connect_timeout, document_timeout, endpoint_timeout, retries, memory_cache_size,
                       cache_folder, cache_size, offline, dereferencers))
}  // namespace wend::web

namespace wend::protocol {
BOOST_DESCRIBE_STRUCT(LocalFile, (), (name, base, graph, bytes, keeps_graphs))
BOOST_DESCRIBE_STRUCT(Budgets, (), (timeout, max_documents, max_memory))
BOOST_DESCRIBE_STRUCT(QueryRequest, (),
                      (text, base, explain, seeds, data, default_graphs, named_graphs, reach, follow, ignore_robots,
                       void_files, void_iris, endpoints, trust, pruning, random_seed, budgets, policy, label, trace,
                       save_format, discover, strict_prefixes))
BOOST_DESCRIBE_STRUCT(EngineSettings, (),
                      (web, mirrors, budgets, max_document_size, may_ignore_robots, max_queries, memory_limit))

BOOST_DESCRIBE_STRUCT(Started, (), (head, plan))
BOOST_DESCRIBE_STRUCT(Rows, (), (count, terms, guessed))
BOOST_DESCRIBE_STRUCT(Warning, (), (url, message, incomplete))
BOOST_DESCRIBE_STRUCT(CauseReport, (), (name, falsifies))
BOOST_DESCRIBE_STRUCT(PatternCount, (), (pattern, within, is_triple, matches, solutions))
BOOST_DESCRIBE_STRUCT(Hint, (), (kind, message))
BOOST_DESCRIBE_STRUCT(Diagnosis, (), (patterns, emptied_by, hints))
BOOST_DESCRIBE_STRUCT(TraceEntry, (), (url, query, status, outcome, started, seconds, bytes, triples, led_by))
BOOST_DESCRIBE_STRUCT(Trace, (), (entries))
BOOST_DESCRIBE_STRUCT(Saved, (), (text, count, is_last))
BOOST_DESCRIBE_STRUCT(Stats, (),
                      (requests, documents, failed_documents, cache_hits, bytes, triples, in_flight, rows, guessed_rows,
                       datasets_selected, datasets_pruned, seconds, first_row_seconds, complete, incomplete_because,
                       causes, estimated_recall, mode, random_seed, pruning, diagnosis))
BOOST_DESCRIBE_STRUCT(Progress, (), (stats))
BOOST_DESCRIBE_STRUCT(Finished, (), (ending, message, line, column, retry_after, stats))
}  // namespace wend::protocol
