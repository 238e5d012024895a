#include "query/fetching/crawl.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "query/fetching/parse_response.hpp"

namespace wend::query {
namespace {

constexpr std::size_t most_in_flight = 4096;
constexpr std::size_t most_alternates = 8;

bool takes_data(const Lookup& lookup) {
  return lookup.purpose == LookupPurpose::link || lookup.purpose == LookupPurpose::start;
}

/// A predicate that follows itself is listed once.
boost::container::small_vector<std::string_view, 16> predicates_of(const rdf::PackedTerms& triples) {
  boost::container::small_vector<std::string_view, 16> predicates;
  rdf::for_each_triple(triples, [&](rdf::TermView /*subject*/, rdf::TermView predicate, rdf::TermView /*object*/) {
    if (predicates.empty() || predicates.back() != predicate.value) predicates.push_back(predicate.value);
  });
  return predicates;
}

/// Why a response that has not succeeded may cost rows. A document that does not exist costs none.
std::optional<Cause> cause_of(const web::Response& response) {
  if (response.outcome == web::Outcome::disallowed) return Cause::robots_txt;
  if (response.outcome != web::Outcome::answered) return Cause::document_failed;
  if (response.status == 404 || response.status == 410) return std::nullopt;
  if (response.status == 401) return Cause::login_required;
  return response.status == 403 ? Cause::access_denied : Cause::document_failed;
}

}  // namespace

Crawl::Crawl(Environment& environment, Listener& listener)
    : environment_(environment),
      listener_(listener),
      job_(environment.jobs.open([this](protocol::Document&& document) { receive(std::move(document)); })) {
  for (int place = 0; place < 3; ++place) patterns_.push_back({});
  const protocol::QueryRequest& request = environment.request;
  if (request.pruning.bypasses_redirects()) redirect_rules_.emplace(environment.memory, request.random_seed);
}

void Crawl::keep_only(rdf::PackedTerms patterns) {
  if (!redirect_rules_) patterns_ = std::move(patterns);
}

Crawl::Want Crawl::want(std::string_view iri, const Lookup& lookup) {
  const auto url = web::url_of(iri);
  return url ? want_url(*url, lookup) : Want::no_link;
}

Crawl::Want Crawl::want_url(const std::string& url, Lookup lookup) {
  const auto located = environment_.bounds.locate(url);
  if (!located) return Want::no_link;
  if (lookup.purpose != LookupPurpose::vocabulary) ++open_lookups_;

  const DocumentId id = urls_.intern(rdf::TermView::iri(url));
  const bool is_new = id == entries_.size();
  if (is_new) {
    environment_.tracer.note_lookup(url, lookup);
    entries_.push_back(
        {.obey_robots = !environment_.request.ignore_robots, .host = queues_.host(web::origin_of(*located))});
  }
  if (!lookup.redirects.has_moved() && !lookup.is_scout) lookup.place_in_line = lookup.origin = id;
  // robots.txt binds only followed links, whichever look-up happens to come first.
  const bool is_followed = lookup.purpose == LookupPurpose::link || lookup.purpose == LookupPurpose::vocabulary;
  if (!is_followed || lookup.redirects.has_moved()) entries_[id].obey_robots = false;
  if (is_new || entries_[id].wrongly_disallowed()) enqueue(id, lookup);
  if (entries_[id].state == State::ended) {
    const auto unclaimed = unclaimed_.find(id);
    visit(id, lookup, unclaimed == unclaimed_.end() ? nullptr : &unclaimed->second);
  } else {
    lookups_.add(id, lookup);
  }
  return is_new ? Want::queued : Want::known;
}

bool Crawl::is_unvisited(std::string_view iri) const {
  const auto url = web::url_of(iri);
  return url && environment_.bounds.locate(*url) && urls_.find(rdf::TermView::iri(*url)) == rdf::no_term;
}

void Crawl::send_requests() {
  // The window starts small, so that the first deep look-ups wait behind few others and the first row comes early. It
  // grows so that the fetcher always has a request at hand.
  const std::size_t per_host = environment_.bounds.policy().per_host;
  const std::size_t window =
      per_host + std::min<std::size_t>(3 * per_host + 32, environment_.stats.totals.documents / 8);
  std::vector<web::Request> requests;
  while (queues_.under_way() < most_in_flight && queues_.has_next(window) &&
         environment_.budget.try_charge(Budget::Charge::document)) {
    const DocumentId id = queues_.pop();
    if (try_bypass(id)) {
      environment_.budget.refund_request();
      continue;
    }
    entries_[id].state = State::requested;
    requests.push_back({.id = id,
                        .url = std::string(url(id)),
                        .obey_robots = entries_[id].obey_robots,
                        .rdf_only = negotiation_.asks_rdf_only(id, entries_[id].host)});
  }
  if (requests.empty()) return;
  environment_.jobs.send({.job = job_,
                          .filter = patterns_,
                          .contexts = environment_.contexts.take_new(),
                          .requests = std::move(requests),
                          .seeks_near_misses = environment_.observations.seek_near_misses(environment_.stats.totals)});
}

void Crawl::receive(protocol::Document&& document) {
  const DocumentId id = document.response.id;
  if (id >= entries_.size() || entries_[id].state != State::requested) return;
  entries_[id].state = State::reading;
  queues_.answered(entries_[id].host);
  entries_[id].disallowed = document.response.outcome == web::Outcome::disallowed;
  if (entries_[id].disallowed) environment_.budget.refund_request();
  if (entries_[id].disallowed) hosts_with_bans_.insert(entries_[id].host);
  if (entries_[id].wrongly_disallowed()) return enqueue(id, lookups_.at(id).back());
  unclaimed_.erase(id);
  if (!negotiation_.concerns(document, url(id))) return conclude(id, std::move(document));
  Negotiation::Steps steps = negotiation_.take(std::move(document), entries_[id].host);
  for (const DocumentId again : steps.again) {
    environment_.budget.refund_document();
    enqueue(again, lookups_.at(again).back());
  }
  for (protocol::Document& settled : steps.settled) {
    const DocumentId settled_id = settled.response.id;
    conclude(settled_id, std::move(settled));
  }
}

std::size_t Crawl::capacity() const {
  return std::min(most_in_flight, queues_.hosts() * environment_.bounds.policy().per_host);
}

void Crawl::enqueue(DocumentId id, const Lookup& lookup) {
  Entry& entry = entries_[id];
  entry = {.obey_robots = entry.obey_robots, .bypass = entry.bypass, .host = entry.host};
  queues_.push(entry.host, {lookup.priority, lookup.place_in_line, id});
}

void Crawl::conclude(DocumentId id, protocol::Document&& document) {
  if (!document.missing_contexts.empty()) {
    return environment_.contexts.await(
        std::move(document.missing_contexts), [this, id, held = std::move(document.response)]() mutable {
          protocol::Document read = parse_response(
              std::move(held), url(id), rdf::TripleFilter(patterns_), environment_.bounds.policy().max_document_size,
              environment_.contexts.known(), environment_.observations.seek_near_misses(environment_.stats.totals));
          environment_.tracer.answered(job_, read);
          conclude(id, std::move(read));
        });
  }
  environment_.observations.add(document);
  Unclaimed result = judge(id, std::move(document));
  entries_[id].state = State::ended;
  const auto lookups = lookups_.take(id);
  Unclaimed* unclaimed = &result;
  if (!takes_data(lookups.front()) || lookups.front().is_scout || lookups.front().is_probe) {
    unclaimed = &(unclaimed_[id] = std::move(result));
  }
  for (const Lookup& lookup : lookups) visit(id, lookup, unclaimed);
  if (lookups.front().is_scout && entries_[lookups.front().origin].bypass == Bypass::taken) unclaimed_.erase(id);
}

Crawl::Unclaimed Crawl::judge(DocumentId id, protocol::Document&& document) {
  web::Response& response = document.response;
  Entry& entry = entries_[id];
  if (web::is_redirect(response)) {
    environment_.budget.refund_document();
    entry.forwards = entry.redirects = true;
    targets_[id] = {std::move(response.location)};
    return {};
  }
  if (!succeeded(response)) {
    entry.failed = true;
    return {.warnings = {complaint(response)}, .cause = cause_of(response)};
  }

  ++environment_.stats.totals.documents;
  Unclaimed result{.headers = std::move(response.headers), .warnings = document.errors};
  if (!document.errors.empty()) result.cause = Cause::document_malformed;
  if (!document.repairs.empty()) result.warnings.push_back("mended, with nothing lost: " + document.repairs.front());
  if (document.is_rdf) result.triples = std::move(document.triples);
  result.graphs = std::move(document.graphs);
  result.is_empty_page = !document.is_rdf && document.alternates.empty();
  entry.failed = !document.errors.empty() && document.statements == 0;
  std::erase_if(document.alternates, [&](const std::string& other) { return web::url_of(other) == url(id); });
  if (document.alternates.size() > most_alternates) {
    document.alternates.resize(most_alternates);
    result.warnings.push_back("it names more descriptions than the limit of " + std::to_string(most_alternates));
    result.cause = Cause::document_failed;
  }
  std::erase_if(document.alternates, [](const std::string& other) { return !web::url_of(other); });
  entry.forwards = !document.alternates.empty();
  if (entry.forwards) targets_[id] = std::move(document.alternates);
  return result;
}

void Crawl::visit(DocumentId id, const Lookup& lookup, Unclaimed* unclaimed) {
  if (lookup.is_scout) return judge_bypass(id, lookup, unclaimed);
  if (unclaimed != nullptr && unclaimed->triples && takes_data(lookup))
    learn_redirects(id, lookup, *unclaimed->triples);
  if (unclaimed != nullptr) claim(id, lookup, *unclaimed);
  entries_[id].forwards ? forward(id, lookup) : end(lookup, entries_[id].failed);
}

void Crawl::claim(DocumentId id, const Lookup& lookup, Unclaimed& unclaimed) {
  if (unclaimed.triples) {
    const auto predicates = predicates_of(*unclaimed.triples);
    listener_.read({lookup,
                    url(id),
                    unclaimed.headers,
                    *unclaimed.triples,
                    unclaimed.graphs,
                    {predicates.data(), predicates.size()}});
  }
  if (lookup.purpose == LookupPurpose::vocabulary) return;  // A vocabulary that is away costs no row.
  QueryStats& stats = environment_.stats;
  if (takes_data(lookup)) unclaimed.triples.reset();
  if (lookup.is_probe) return;
  if (lookup.purpose != LookupPurpose::link && std::exchange(unclaimed.is_empty_page, false)) {
    stats.warn(url(id), "it holds no RDF");
  }
  if (entries_[id].failed && !unclaimed.warnings.empty()) ++stats.totals.failed_documents;
  for (std::string& warning : std::exchange(unclaimed.warnings, {})) {
    stats.warn(url(id), std::move(warning), unclaimed.cause.has_value());
  }
  if (unclaimed.cause) environment_.completeness.add(*unclaimed.cause);
}

void Crawl::forward(DocumentId id, const Lookup& lookup) {
  // The look-up goes on to the first target. The others of a page are taken only once, or they would multiply.
  std::vector<std::string>& stored = targets_.at(id);
  const std::vector<std::string> targets = stored;
  if (takes_data(lookup)) stored.resize(1);
  Lookup secondary = lookup;
  secondary.is_secondary = true;
  for (std::size_t i = 1; i < targets.size() && (takes_data(lookup) || !lookup.is_secondary); ++i) {
    hop(id, targets[i], secondary);
  }
  if (!hop(id, targets.front(), lookup)) return end(lookup, entries_[id].failed);
  if (lookup.purpose != LookupPurpose::vocabulary) --open_lookups_;
}

bool Crawl::hop(DocumentId id, std::string_view target, Lookup lookup) {
  if (!entries_[id].redirects) lookup.origin = rdf::no_term;
  const Result<std::string> next = lookup.redirects.follow(url(id), target);
  if (next) {
    environment_.tracer.note_redirect(url(id), *next);
    return want_url(*next, lookup) != Want::no_link;
  }
  if (lookup.purpose != LookupPurpose::vocabulary && !std::exchange(entries_[id].failed, true)) {
    ++environment_.stats.totals.failed_documents;
    environment_.stats.warn(url(id), next.error().message, lookup.redirects.is_spent());
    // Only a chain that is too long may hide a document. One that leaves the web leads to none.
    if (lookup.redirects.is_spent()) environment_.completeness.add(Cause::document_failed);
  }
  return false;
}

void Crawl::end(const Lookup& lookup, bool failed) {
  if (lookup.purpose != LookupPurpose::vocabulary) --open_lookups_;
  if (!lookup.is_secondary) listener_.ended(lookup, failed);
}

}  // namespace wend::query
