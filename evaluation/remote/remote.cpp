#include "evaluation/remote/remote.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "evaluation/remote/blank_fetch.hpp"
#include "evaluation/remote/service_source.hpp"
#include "planner/federation/remote_patterns.hpp"
#include "planner/walk.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::evaluation {
namespace {

std::string unused_prefix(const sparql::Query& query) {
  std::string prefix = "wend_";
  while (std::ranges::any_of(query.variables, [&](const auto& name) { return name.text.starts_with(prefix); })) {
    prefix += '_';
  }
  return prefix;
}

/// The language tags with capitals among the constants that VALUES and BIND can turn into keys.
std::set<std::string> cased_tags_in(const sparql::Pattern& where) {
  std::set<std::string> tags;
  const auto note = [&](const rdf::Term& term) {
    if (term.suffix_as_written.starts_with('@')) tags.insert(term.suffix_as_written);
  };
  planner::for_each_pattern(where, [&](const sparql::Pattern& pattern) {
    if (const auto* extend = pattern.as<sparql::Extend>()) note(extend->assignment.expression.term);
    if (const auto* values = pattern.as<sparql::Values>()) {
      for (const std::vector<rdf::Term>& row : values->rows) std::ranges::for_each(row, note);
    }
  });
  return tags;
}

/// Virtuoso's JSON has 1 and 0 for the booleans that it was given as `true` and `false`.
sparql::RemoteRows with_booleans_in_words(sparql::RemoteRows rows) {
  const rdf::PackedTerms printed = std::exchange(rows.terms, {});
  for (rdf::PackedTerms::Reader reader(printed); !reader.done();) {
    rdf::TermView term = reader.next();
    if (term.datatype == rdf::vocabulary::xsd_boolean && (term.value == "1" || term.value == "0")) {
      term.value = term.value == "1" ? "true" : "false";
    }
    rows.terms.push_back(term);
  }
  return rows;
}

bool goes_whole(const sparql::Query& query) {
  const auto* service = query.pattern.operands.front().as<sparql::Service>();
  return service != nullptr && !service->query.empty();
}

}  // namespace

Remote::Remote(const sparql::Query& query, Store& store, Options options)
    : context_{query, store, unused_prefix(query), cased_tags_in(query.pattern)}, options_(options) {}

Remote::~Remote() = default;

GroupSource& Remote::group_source(const sparql::Pattern& sourced, bool is_step) {
  std::unique_ptr<GroupSource>& source = groups_[&sourced];
  if (!source) {
    source = std::make_unique<GroupSource>(sourced, context_,
                                           GroupSource::Setting{*options_.datasets, is_step, options_.follows_links});
    sources_.push_back(source.get());
    group_sources_.push_back(source.get());
  }
  return *source;
}

ServiceSource& Remote::service_source(const sparql::Pattern& service) {
  std::unique_ptr<ServiceSource>& source = services_[&service];
  if (!source) {
    source = std::make_unique<ServiceSource>(service, context_);
    sources_.push_back(source.get());
  }
  return *source;
}

void Remote::introduce_sources() {
  std::map<std::string, std::vector<GroupSource*>> by_endpoint;
  for (GroupSource* source : group_sources_) {
    for (const std::string& endpoint : source->endpoints()) by_endpoint[endpoint].push_back(source);
  }
  for (const auto& [endpoint, sources] : by_endpoint) {
    // A DESCRIBE goes on from the blank nodes that it finds.
    if (sources.size() == 1 && context_.query.form != sparql::QueryForm::describe)
      sources.front()->set_alone_at(endpoint);
  }
  for (const auto& [pattern, anchor] : planner::anchors_in(context_.query.pattern)) {
    if (!groups_.contains(pattern) || !groups_.contains(anchor.sourced)) continue;
    groups_.at(pattern)->set_anchor(*groups_.at(anchor.sourced), anchor.variable);
  }
}

std::vector<Remote::Call> Remote::take_calls(Moment moment) {
  if (!std::exchange(are_introduced_, true)) introduce_sources();
  // The answers for one source may bring keys to those after it, and on a path to itself.
  std::size_t first_asking = sources_.size();
  for (const auto& [id, call] : in_flight_) first_asking = std::min(first_asking, call.source);

  std::vector<Call> calls;
  for (std::size_t source = 0; source < sources_.size(); ++source) {
    const bool all = moment == Moment::overdue || (moment == Moment::quiet && source < first_asking);
    for (Block& block : sources_[source]->take_blocks(all)) {
      InFlight& call =
          in_flight_.emplace(next_call_, InFlight{source, {std::move(block)}, Loader(context_.store)}).first->second;
      calls.push_back({next_call_++, sources_[source]->select(call.sent)});
    }
  }
  if (moment != Moment::quiet || !in_flight_.empty()) return calls;
  for (BindJoinSource* source : sources_) source->conclude();
  if (const auto clash = context_.spellings.find_clash()) {
    const auto text = [&](TermId id) { return rdf::to_ntriples(context_.store.dictionary[id]); };
    context_.troubles.push_back({Trouble::Effect::wrong_answer, clash->endpoint,
                                 printable("prints " + text(clash->printed) + ", which may be its spelling of " +
                                           text(clash->other) + ", and does not join with that")});
  }
  fetch_blanks(calls);
  return calls;
}

/// Nothing else is left to ask, so the first source that has met blank nodes has all its keys, as have those before it.
void Remote::fetch_blanks(std::vector<Call>& calls) {
  const auto first =
      std::ranges::find_if(group_sources_, [](auto* source) { return source->endpoint_with_blanks().has_value(); });
  if (first == group_sources_.end()) return;
  if (!options_.follows_links)
    std::for_each(group_sources_.begin(), first + 1, [](auto* source) { source->set_keys_final(); });
  while (const auto endpoint = (*first)->endpoint_with_blanks()) {
    auto fetch = std::make_unique<BlankFetch>(*endpoint, context_);
    for (GroupSource* source : group_sources_) {
      fetch->include(*source, context_.query.form == sparql::QueryForm::describe && source == group_sources_.back());
    }
    calls.push_back({next_call_, fetch->select()});
    in_flight_.emplace(next_call_++, InFlight{.loader = Loader(context_.store), .blanks = std::move(fetch)});
  }
}

void Remote::receive(std::uint32_t call, const sparql::RemoteRows& rows) {
  auto& [source, sent, loader, blanks] = in_flight_.at(call);
  context_.cased_tags.insert(rows.cased_tags.begin(), rows.cased_tags.end());
  std::optional<sparql::RemoteRows> mended;
  if (rows.from_virtuoso && !goes_whole(context_.query)) mended = with_booleans_in_words(rows);
  const sparql::RemoteRows& taken = mended ? *mended : rows;
  blanks ? blanks->receive(taken) : sources_[source]->receive(sent, taken, loader);
  if (rows.state != sparql::RemoteRows::State::more) in_flight_.erase(call);
}

bool Remote::idle() const {
  return in_flight_.empty() && !has_blocks() &&
         std::ranges::none_of(group_sources_, [](auto* source) { return source->endpoint_with_blanks().has_value(); });
}

bool Remote::has_blocks() const { return std::ranges::any_of(sources_, &BindJoinSource::has_blocks); }

std::vector<Trouble> Remote::take_troubles() {
  std::erase_if(context_.troubles, [&](const Trouble& trouble) { return !told_.insert(trouble).second; });
  return std::exchange(context_.troubles, {});
}

}  // namespace wend::evaluation
