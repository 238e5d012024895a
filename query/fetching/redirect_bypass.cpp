// The part of the Crawl that asks for a document directly where its host's redirects follow a verified pattern.

#include <algorithm>

#include "query/fetching/crawl.hpp"
#include "rdf/iri.hpp"

namespace wend::query {
namespace {

/// Whether the IRI, with any fragment, is a subject or an object in the triples.
bool is_described_in(const rdf::PackedTerms& triples, std::string_view iri) {
  const std::string_view document = rdf::without_fragment(iri);
  std::size_t place = 0;
  for (rdf::PackedTerms::Reader reader(triples); !reader.done(); ++place) {
    const rdf::TermView term = reader.next();
    if (place % 3 != 1 && term.is_iri() && rdf::without_fragment(term.value) == document) return true;
  }
  return false;
}

}  // namespace

bool Crawl::try_bypass(DocumentId id) {
  if (!redirect_rules_ || entries_[id].bypass != Bypass::untried) return false;
  const auto is_plain_link = [id](const Lookup& lookup) {
    return lookup.purpose == LookupPurpose::link && lookup.origin == id && !lookup.redirects.has_moved();
  };
  // Where robots.txt forbids some links of a host, each link must be put to it.
  if (!std::ranges::all_of(lookups_.at(id), is_plain_link) || hosts_with_bans_.contains(entries_[id].host))
    return false;
  const auto guess = redirect_rules_->predict(url(id));
  const auto target = guess ? web::url_of(*guess) : std::nullopt;
  if (!target || !environment_.bounds.locate(*target) || urls_.find(rdf::TermView::iri(*target)) != rdf::no_term)
    return false;
  queues_.answered(entries_[id].host);
  entries_[id].state = State::reading;
  entries_[id].bypass = Bypass::tried;
  // The look-ups stay with their own URL. A scout goes ahead of them, and ends with the judgement.
  Lookup scout = lookups_.at(id).front();
  scout.is_scout = true;
  want_url(*target, scout);
  --open_lookups_;
  return true;
}

void Crawl::judge_bypass(DocumentId target, const Lookup& scout, const Unclaimed* unclaimed) {
  const DocumentId id = scout.origin;
  const bool is_right = unclaimed != nullptr && unclaimed->triples && !entries_[target].forwards &&
                        is_described_in(*unclaimed->triples, environment_.store.dictionary[scout.iri].value);
  redirect_rules_->judge(url(id), is_right);
  if (!is_right) {
    if (!entries_[target].disallowed && !entries_[target].forwards) environment_.budget.refund_document();
    return enqueue(id, scout);
  }
  entries_[id].state = State::ended;
  entries_[id].bypass = Bypass::taken;
  entries_[id].forwards = entries_[id].redirects = true;
  targets_[id] = {std::string(url(target))};
  const auto lookups = lookups_.take(id);
  for (const Lookup& lookup : lookups) forward(id, lookup);
}

void Crawl::learn_redirects(DocumentId id, const Lookup& lookup, const rdf::PackedTerms& triples) {
  if (!redirect_rules_ || lookup.origin == rdf::no_term || entries_[id].forwards) return;
  if (entries_[lookup.origin].bypass == Bypass::taken) return;
  if (is_described_in(triples, environment_.store.dictionary[lookup.iri].value)) {
    redirect_rules_->observe(url(lookup.origin), url(id), lookup.redirects.hops(),
                             entries_[lookup.origin].bypass == Bypass::tried);
  }
}

}  // namespace wend::query
