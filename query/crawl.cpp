#include "query/crawl.hpp"

#include <algorithm>

#include "query/parse_response.hpp"
#include "rdf/iri.hpp"

namespace wend::query {
namespace {

constexpr std::size_t most_in_flight = 4096;
constexpr std::size_t most_alternates = 8;

bool takes_data(LookupPurpose purpose) { return purpose == LookupPurpose::link || purpose == LookupPurpose::start; }

}  // namespace

Crawl::Crawl(const protocol::Launch& launch, Channel channel, const Bounds& bounds, JsonLdContextLoader& contexts,
             QueryStats& stats, Listener& listener)
    : job_(job_of(launch.query, channel)),
      max_documents_(launch.request.budgets.max_documents),
      ignore_robots_(launch.request.ignore_robots),
      bounds_(bounds),
      contexts_(contexts),
      stats_(stats),
      listener_(listener) {
  for (int place = 0; place < 3; ++place) patterns_.push_back({});
}

void Crawl::keep_only(rdf::PackedTerms patterns) { patterns_ = std::move(patterns); }

Crawl::Want Crawl::want(std::string_view iri, const Lookup& lookup) {
  const auto url = web::url_of(iri);
  const auto located = url ? bounds_.locate(*url) : std::nullopt;
  if (!located) return Want::no_link;
  if (lookup.purpose != LookupPurpose::vocabulary) ++open_lookups_;

  const DocumentId id = urls_.intern(rdf::TermView::iri(*url));
  const bool is_new = id == entries_.size();
  if (is_new) entries_.push_back({.obey_robots = !ignore_robots_, .host = queues_.host(web::origin_of(*located))});
  // robots.txt binds only followed links, whichever lookup happens to come first.
  const bool is_followed_link =
      (lookup.purpose == LookupPurpose::link || lookup.purpose == LookupPurpose::vocabulary) && lookup.hops == 0;
  if (!is_followed_link) entries_[id].obey_robots = false;
  if (is_new || entries_[id].wrongly_disallowed()) enqueue(id, lookup.priority);
  if (entries_[id].state == State::ended) {
    const auto unclaimed = unclaimed_.find(id);
    visit(id, lookup, unclaimed == unclaimed_.end() ? nullptr : &unclaimed->second);
  } else {
    lookups_[id].push_back(lookup);
  }
  return is_new ? Want::ordered : Want::known;
}

bool Crawl::is_unvisited(std::string_view iri) const {
  const auto url = web::url_of(iri);
  return url && bounds_.locate(*url) && urls_.find(rdf::TermView::iri(*url)) == rdf::no_term;
}

std::optional<protocol::FetchBatch> Crawl::take_order() {
  // The window starts small, so that the first deep look-ups wait behind few others and the first row comes early. It
  // grows so that the fetcher always has a request at hand.
  const std::size_t per_host = bounds_.policy().per_host;
  const std::size_t window = per_host + std::min<std::size_t>(3 * per_host + 32, stats_.totals.documents / 8);
  std::vector<web::Request> requests;
  while (in_flight() < most_in_flight && charged_ < max_documents_) {
    const auto id = queues_.pop(window);
    if (!id) break;
    ++charged_;
    entries_[*id].state = State::ordered;
    requests.push_back({.id = *id, .url = std::string(url(*id)), .obey_robots = entries_[*id].obey_robots});
  }
  if (requests.empty()) return std::nullopt;
  return protocol::FetchBatch{job_, bounds_.policy(), patterns_, contexts_.take_new(), std::move(requests)};
}

void Crawl::deliver(protocol::Document document) {
  const DocumentId id = document.response.id;
  if (id >= entries_.size() || entries_[id].state != State::ordered) return;
  entries_[id].state = State::reading;
  queues_.answered(entries_[id].host);
  stats_.count(document);
  entries_[id].disallowed = document.response.outcome == web::Outcome::disallowed;
  if (entries_[id].disallowed) --charged_;
  if (entries_[id].wrongly_disallowed()) return enqueue(id, lookups_.at(id).back().priority);
  unclaimed_.erase(id);
  conclude(id, std::move(document));
}

std::size_t Crawl::capacity() const { return std::min(most_in_flight, queues_.hosts() * bounds_.policy().per_host); }

std::size_t Crawl::bytes() const {
  return urls_.bytes() + entries_.capacity() * sizeof(Entry) + held_bytes_ +
         lookups_.bucket_count() * sizeof(decltype(lookups_)::value_type);
}

void Crawl::enqueue(DocumentId id, std::uint32_t priority) {
  Entry& entry = entries_[id];
  entry = {.obey_robots = entry.obey_robots, .host = entry.host};
  queues_.push(entry.host, priority, id);
}

void Crawl::conclude(DocumentId id, protocol::Document document) {
  if (!document.missing_contexts.empty()) {
    held_bytes_ += document.response.body.size();
    return contexts_.await(std::move(document.missing_contexts), [this, id,
                                                                  held = std::move(document.response)]() mutable {
      held_bytes_ -= held.body.size();
      const std::uint64_t max_size = bounds_.policy().max_document_size;
      conclude(id, parse_response(std::move(held), url(id), rdf::TripleFilter(patterns_), max_size, contexts_.known()));
    });
  }
  Unclaimed result = judge(id, std::move(document));
  entries_[id].state = State::ended;
  const auto lookups = std::move(lookups_.at(id));
  lookups_.erase(id);
  Unclaimed* unclaimed = &result;
  if (!takes_data(lookups.front().purpose)) {
    held_bytes_ += result.triples ? result.triples->bytes.size() : 0;
    unclaimed = &(unclaimed_[id] = std::move(result));
  }
  for (const Lookup& lookup : lookups) visit(id, lookup, unclaimed);
}

Crawl::Unclaimed Crawl::judge(DocumentId id, protocol::Document document) {
  const web::Response& response = document.response;
  Entry& entry = entries_[id];
  if (redirects(response)) {
    --charged_;
    std::string target = rdf::resolve(url(id), response.location);
    entry.failed = !web::url_of(target);
    if (entry.failed) return {.warnings = {"it redirects to a URL that is not http or https"}};
    entry.forwards = true;
    targets_[id] = {std::move(target)};
    return {};
  }
  if (!succeeded(response)) {
    entry.failed = true;
    Unclaimed fault{.warnings = {complaint(response)}};
    if (response.outcome == web::Outcome::disallowed) {
      fault.shortfall = "robots.txt forbids some documents";
    } else if (response.outcome != web::Outcome::answered || (response.status != 404 && response.status != 410)) {
      fault.shortfall = "some documents could not be fetched";
    }
    return fault;
  }

  ++stats_.totals.documents;
  Unclaimed result{.warnings = document.errors};
  if (!document.errors.empty()) result.shortfall = "some documents have errors";
  if (!document.repairs.empty()) result.warnings.push_back("mended, with nothing lost: " + document.repairs.front());
  if (document.is_rdf) result.triples = std::move(document.triples);
  result.is_empty_page = !document.is_rdf && document.alternates.empty();
  entry.failed = !document.errors.empty() && document.statements == 0;
  std::erase_if(document.alternates, [&](const std::string& other) { return web::url_of(other) == url(id); });
  if (document.alternates.size() > most_alternates) {
    document.alternates.resize(most_alternates);
    result.warnings.push_back("it names more descriptions than the limit of " + std::to_string(most_alternates));
    result.shortfall = "some documents could not be fetched";
  }
  entry.forwards = !document.alternates.empty();
  if (entry.forwards) targets_[id] = std::move(document.alternates);
  return result;
}

void Crawl::visit(DocumentId id, Lookup lookup, Unclaimed* unclaimed) {
  if (unclaimed != nullptr) claim(id, lookup, *unclaimed);
  if (entries_[id].forwards) return forward(id, lookup);
  end(lookup, entries_[id].failed);
}

void Crawl::claim(DocumentId id, const Lookup& lookup, Unclaimed& unclaimed) {
  if (unclaimed.triples) listener_.read(lookup, url(id), *unclaimed.triples);
  if (lookup.purpose == LookupPurpose::vocabulary) return;  // A vocabulary that is away costs no row.
  if (takes_data(lookup.purpose)) unclaimed.triples.reset();
  if (lookup.purpose != LookupPurpose::link && std::exchange(unclaimed.is_empty_page, false)) {
    stats_.warn(url(id), "it holds no RDF");
  }
  if (entries_[id].failed && !unclaimed.warnings.empty()) ++stats_.totals.failed_documents;
  for (std::string& warning : std::exchange(unclaimed.warnings, {})) stats_.warn(url(id), std::move(warning));
  if (!unclaimed.shortfall.empty()) stats_.incomplete(unclaimed.shortfall);
}

void Crawl::forward(DocumentId id, Lookup lookup) {
  if (++lookup.hops > max_hops) {
    if (lookup.purpose != LookupPurpose::vocabulary && !std::exchange(entries_[id].failed, true)) {
      stats_.warn(url(id), "more than " + std::to_string(max_hops) + " redirects, or a loop of them");
      stats_.incomplete("some documents could not be fetched");
    }
    return end(lookup, true);
  }
  // The lookup goes on to the first target. It takes the side trips of a page only once, or they would multiply.
  std::vector<std::string>& stored = targets_.at(id);
  const std::vector<std::string> targets = stored;
  if (takes_data(lookup.purpose)) stored.resize(1);
  Lookup side_trip = lookup;
  side_trip.is_side_trip = true;
  for (std::size_t i = 1; i < targets.size() && (takes_data(lookup.purpose) || !lookup.is_side_trip); ++i) {
    want(targets[i], side_trip);
  }
  if (want(targets.front(), lookup) == Want::no_link) return end(lookup, false);
  if (lookup.purpose != LookupPurpose::vocabulary) --open_lookups_;
}

void Crawl::end(const Lookup& lookup, bool failed) {
  if (lookup.purpose != LookupPurpose::vocabulary) --open_lookups_;
  if (!lookup.is_side_trip) listener_.ended(lookup, failed);
}

}  // namespace wend::query
