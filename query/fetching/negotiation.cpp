#include "query/fetching/negotiation.hpp"

#include <utility>

#include "query/fetching/parse_response.hpp"

namespace wend::query {
namespace {

bool has_data(const protocol::Document& document) {
  return succeeded(document.response) && (document.is_rdf || !document.missing_contexts.empty());
}

/// The statuses with which servers say that they have none of the types that were asked for.
bool refuses_the_types(const web::Response& response) {
  return response.outcome == web::Outcome::answered &&
         (response.status == 400 || response.status == 404 || response.status == 406 || response.status == 415);
}

}  // namespace

bool Negotiation::asks_rdf_only(std::uint32_t id, HostQueues::Host host) {
  if (const auto attempt = attempts_.find(id); attempt != attempts_.end()) {
    return attempt->second != Attempt::anything_second;
  }
  const auto known = hosts_.find(host);
  if (known == hosts_.end() || !known->second.needs_rdf_only) return false;
  attempts_[id] = Attempt::rdf_first;
  return true;
}

bool Negotiation::concerns(const protocol::Document& document, std::string_view url) const {
  if (attempts_.contains(document.response.id)) return true;
  if (has_data(document) || !succeeded(document.response) || !is_html(document.response)) return false;
  // A page that points to its data needs no second try, but the home page of a container hides its members.
  return document.alternates.empty() || (url.ends_with('/') && document.alternates.front().ends_with(".meta"));
}

Negotiation::Steps Negotiation::take(protocol::Document document, HostQueues::Host host) {
  Steps steps;
  const std::uint32_t id = document.response.id;
  Host& state = hosts_[host];
  const auto found = attempts_.find(id);
  if (found == attempts_.end()) {
    pages_[id] = std::move(document);
    state.held.push_back(id);
  } else if (found->second == Attempt::rdf_first && refuses_the_types(document.response)) {
    found->second = Attempt::anything_second;
    steps.again.push_back(id);
  } else {
    const bool was_trial = found->second == Attempt::rdf_second;
    attempts_.erase(found);
    was_trial ? end_trial(std::move(document), state, steps) : steps.settled.push_back(std::move(document));
  }
  release(state, steps);
  return steps;
}

void Negotiation::end_trial(protocol::Document document, Host& host, Steps& steps) {
  auto page = pages_.extract(document.response.id);
  const bool helps = has_data(document) || web::is_redirect(document.response);
  // Where asking so is known to help, any other failure than a refusal may hide data, and is reported.
  const bool has_failed = !succeeded(document.response) && !refuses_the_types(document.response);
  steps.settled.push_back(helps || (host.needs_rdf_only && has_failed) ? std::move(document)
                                                                       : std::move(page.mapped()));
  host.needs_rdf_only = host.needs_rdf_only || helps;
  if (!host.needs_rdf_only) ++host.failures;
}

void Negotiation::release(Host& host, Steps& steps) {
  for (; !host.held.empty(); host.held.pop_back()) {
    const std::uint32_t id = host.held.back();
    if (host.needs_rdf_only || host.trials < max_trials) {
      if (!host.needs_rdf_only) ++host.trials;
      attempts_[id] = Attempt::rdf_second;
      steps.again.push_back(id);
    } else if (host.failures == max_trials) {
      steps.settled.push_back(std::move(pages_.extract(id).mapped()));
    } else {
      return;
    }
  }
}

}  // namespace wend::query
