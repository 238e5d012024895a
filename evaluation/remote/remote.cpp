#include "evaluation/remote/remote.hpp"

#include <algorithm>

#include "evaluation/remote/blank_fetch.hpp"
#include "evaluation/remote/service_site.hpp"

namespace wend::evaluation {

Remote::Remote(const sparql::Query& query, Store& store, Options options)
    : query_(query), store_(store), options_(options) {}

Remote::~Remote() = default;

GroupSite& Remote::group_site(const sparql::Pattern& sourced, bool repeats) {
  std::unique_ptr<GroupSite>& site = groups_[&sourced];
  if (!site) {
    site = std::make_unique<GroupSite>(sourced, query_, store_, troubles_,
                                       GroupSite::Setting{*options_.datasets, repeats});
    sites_.push_back(site.get());
    group_sites_.push_back(site.get());
  }
  return *site;
}

ServiceSite& Remote::service_site(const sparql::Pattern& service) {
  std::unique_ptr<ServiceSite>& site = services_[&service];
  if (!site) {
    site = std::make_unique<ServiceSite>(service, query_, store_, troubles_);
    sites_.push_back(site.get());
  }
  return *site;
}

std::vector<Remote::Call> Remote::take_calls(Moment moment) {
  // The answers for one site may bring keys to those after it, and on a path to itself.
  std::size_t first_asking = sites_.size();
  for (const auto& [id, call] : in_flight_) first_asking = std::min(first_asking, call.site);

  std::vector<Call> calls;
  for (std::size_t site = 0; site < sites_.size(); ++site) {
    const bool all = moment == Moment::overdue || (moment == Moment::quiet && site < first_asking);
    for (Block& block : sites_[site]->take_blocks(all)) {
      calls.push_back({next_call_, sites_[site]->select(block)});
      in_flight_.emplace(next_call_++, InFlight{site, std::move(block)});
    }
  }
  if (moment == Moment::quiet && in_flight_.empty()) fetch_blanks(calls);
  return calls;
}

/// Nothing else is left to ask, so the first site that has met blank nodes has all its keys, as have those before it.
void Remote::fetch_blanks(std::vector<Call>& calls) {
  const auto first =
      std::ranges::find_if(group_sites_, [](auto* site) { return site->endpoint_with_blanks().has_value(); });
  if (first == group_sites_.end()) return;
  while (const auto endpoint = (*first)->endpoint_with_blanks()) {
    auto fetch = std::make_unique<BlankFetch>(*endpoint, query_, store_);
    for (auto site = group_sites_.begin(); site != group_sites_.end(); ++site) {
      const bool describes = query_.form == sparql::QueryForm::describe && *site == group_sites_.back();
      fetch->include(**site, site <= first && !options_.follows_links, describes);
    }
    calls.push_back({next_call_, fetch->select()});
    in_flight_.emplace(next_call_++, InFlight{.blanks = std::move(fetch)});
  }
}

void Remote::receive(std::uint32_t call, const sparql::RemoteRows& rows) {
  using State = sparql::RemoteRows::State;
  const auto& [site, block, blanks] = in_flight_.at(call);
  if (blanks) {
    std::string shortfall = blanks->receive(rows);
    if (!shortfall.empty())
      troubles_.push_back({Trouble::Effect::short_answer, blanks->select().endpoint, std::move(shortfall)});
  } else if (rows.state != State::too_long || !sites_[site]->split(block)) {
    sites_[site]->receive(block, rows);
  }
  if (rows.state != State::more) in_flight_.erase(call);
}

bool Remote::idle() const {
  return in_flight_.empty() && !has_blocks() &&
         std::ranges::none_of(group_sites_, [](auto* site) { return site->endpoint_with_blanks().has_value(); });
}

bool Remote::has_blocks() const { return std::ranges::any_of(sites_, &Site::has_blocks); }

std::vector<Trouble> Remote::take_troubles() {
  std::erase_if(troubles_, [&](const Trouble& trouble) { return !told_.insert(trouble).second; });
  return std::exchange(troubles_, {});
}

std::size_t Remote::bytes() const {
  std::size_t total = 0;
  for (const Site* site : sites_) total += site->bytes();
  return total;
}

}  // namespace wend::evaluation
