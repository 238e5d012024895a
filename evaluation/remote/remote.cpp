#include "evaluation/remote/remote.hpp"

#include <algorithm>

#include "evaluation/remote/blank_fetch.hpp"
#include "evaluation/remote/service_source.hpp"

namespace wend::evaluation {

Remote::Remote(const sparql::Query& query, Store& store, Options options)
    : query_(query), store_(store), options_(options) {}

Remote::~Remote() = default;

GroupSource& Remote::group_source(const sparql::Pattern& sourced, bool repeats) {
  std::unique_ptr<GroupSource>& source = groups_[&sourced];
  if (!source) {
    source = std::make_unique<GroupSource>(sourced, query_, store_, troubles_,
                                           GroupSource::Setting{*options_.datasets, repeats});
    sources_.push_back(source.get());
    group_sources_.push_back(source.get());
  }
  return *source;
}

ServiceSource& Remote::service_source(const sparql::Pattern& service) {
  std::unique_ptr<ServiceSource>& source = services_[&service];
  if (!source) {
    source = std::make_unique<ServiceSource>(service, query_, store_, troubles_);
    sources_.push_back(source.get());
  }
  return *source;
}

std::vector<Remote::Call> Remote::take_calls(Moment moment) {
  // The answers for one source may bring keys to those after it, and on a path to itself.
  std::size_t first_asking = sources_.size();
  for (const auto& [id, call] : in_flight_) first_asking = std::min(first_asking, call.source);

  std::vector<Call> calls;
  for (std::size_t source = 0; source < sources_.size(); ++source) {
    const bool all = moment == Moment::overdue || (moment == Moment::quiet && source < first_asking);
    for (Block& block : sources_[source]->take_blocks(all)) {
      calls.push_back({next_call_, sources_[source]->select(block)});
      in_flight_.emplace(next_call_++, InFlight{source, std::move(block)});
    }
  }
  if (moment == Moment::quiet && in_flight_.empty()) fetch_blanks(calls);
  return calls;
}

/// Nothing else is left to ask, so the first source that has met blank nodes has all its keys, as have those before it.
void Remote::fetch_blanks(std::vector<Call>& calls) {
  const auto first =
      std::ranges::find_if(group_sources_, [](auto* source) { return source->endpoint_with_blanks().has_value(); });
  if (first == group_sources_.end()) return;
  while (const auto endpoint = (*first)->endpoint_with_blanks()) {
    auto fetch = std::make_unique<BlankFetch>(*endpoint, query_, store_);
    for (auto source = group_sources_.begin(); source != group_sources_.end(); ++source) {
      const bool describes = query_.form == sparql::QueryForm::describe && *source == group_sources_.back();
      fetch->include(**source, source <= first && !options_.follows_links, describes);
    }
    calls.push_back({next_call_, fetch->select()});
    in_flight_.emplace(next_call_++, InFlight{.blanks = std::move(fetch)});
  }
}

void Remote::receive(std::uint32_t call, const sparql::RemoteRows& rows) {
  using State = sparql::RemoteRows::State;
  const auto& [source, block, blanks] = in_flight_.at(call);
  if (blanks) {
    std::string shortfall = blanks->receive(rows);
    if (!shortfall.empty())
      troubles_.push_back({Trouble::Effect::short_answer, blanks->select().endpoint, std::move(shortfall)});
  } else if (rows.state != State::too_long || !sources_[source]->split(block)) {
    sources_[source]->receive(block, rows);
  }
  if (rows.state != State::more) in_flight_.erase(call);
}

bool Remote::idle() const {
  return in_flight_.empty() && !has_blocks() &&
         std::ranges::none_of(group_sources_, [](auto* source) { return source->endpoint_with_blanks().has_value(); });
}

bool Remote::has_blocks() const { return std::ranges::any_of(sources_, &BindJoinSource::has_blocks); }

std::vector<Trouble> Remote::take_troubles() {
  std::erase_if(troubles_, [&](const Trouble& trouble) { return !told_.insert(trouble).second; });
  return std::exchange(troubles_, {});
}

std::size_t Remote::bytes() const {
  std::size_t total = 0;
  for (const BindJoinSource* source : sources_) total += source->bytes();
  return total;
}

}  // namespace wend::evaluation
