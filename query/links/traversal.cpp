#include "query/links/traversal.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "planner/federation/void_store.hpp"

namespace wend::query {

using planner::Reach;

Traversal::Traversal(const protocol::QueryRequest& request, Reach reach, evaluation::Store& store, Crawl& crawl)
    : reach_(reach), store_(store), crawl_(crawl) {
  for (const std::string& seed : request.seeds) seeds_.push_back(store.dictionary.intern(rdf::TermView::iri(seed)));
  for (const std::string& iri : request.follow) followed_.push_back(store.dictionary.intern(rdf::TermView::iri(iri)));
}

void Traversal::read_outline(const evaluation::Outline& outline, rdf::TermId first_own, bool has_other_start) {
  fetched_.resize(outline.nodes.size());
  first_own_ = first_own;
  end_of_own_ = static_cast<rdf::TermId>(store_.dictionary.size());
  starts_ = outline.starts.empty() && seeds_.empty() && !has_other_start ? outline.class_starts : outline.starts;
  if (reach_ == Reach::match) written_.emplace(outline.written);
  usable_ = outline.usable;
  std::vector<rdf::TermId> predicates = followed_;
  if (reach_ == Reach::all) predicates = {rdf::no_term};
  for (const rdf::TermId predicate : predicates) {
    for (const rdf::TermId term : {rdf::no_term, predicate, rdf::no_term}) usable_.push_back(store_.dictionary[term]);
  }
}

std::vector<std::string> Traversal::start_iris() const {
  std::vector<std::string> iris;
  const auto add = [&](rdf::TermId id) {
    const std::string_view iri = store_.dictionary[id].value;
    if (std::ranges::find(iris, iri) == iris.end()) iris.emplace_back(iri);
  };
  std::ranges::for_each(seeds_, add);
  for (const evaluation::Start& start : starts_) add(start.iri);
  return iris;
}

void Traversal::leave_to(const planner::VoidStore& datasets) {
  // Other ways of following links need whole documents.
  if (reach_ == Reach::plan && followed_.empty()) datasets_ = &datasets;
}

void Traversal::start() {
  constexpr std::uint32_t first = std::numeric_limits<std::uint32_t>::max();
  for (const evaluation::Start& start : starts_) look_up(start.iri, first, start.node);
  for (const rdf::TermId seed : seeds_) look_up(seed, first);
  for (auto& [lookup, node] : lookups_) lookup.purpose = LookupPurpose::start;
}

void Traversal::look_up(rdf::TermId iri, std::uint32_t priority, std::optional<evaluation::NodeId> node) {
  if (was_asked(iri) || !store_.dictionary.is_iri(iri)) return;
  asked_.resize(store_.dictionary.size());
  asked_[iri] = true;
  if (datasets_ != nullptr && datasets_->is_owned(store_.dictionary[iri].value) && std::ranges::count(seeds_, iri) == 0)
    return;
  lookups_.emplace_back(
      Lookup{iri >= first_own_ && iri < end_of_own_ ? LookupPurpose::start : LookupPurpose::link, iri, priority}, node);
}

std::vector<Lookup> Traversal::proceed() {
  const bool reads_links = reach_ == Reach::match || reach_ == Reach::all || !followed_.empty();
  for (; reads_links && triples_seen_ < store_.triples.size(); ++triples_seen_) follow(store_.triples[triples_seen_]);
  std::vector<Lookup> no_links;
  for (const auto& [lookup, node] : std::exchange(lookups_, {})) {
    const Crawl::Want want = crawl_.want(store_.dictionary[lookup.iri].value, lookup);
    if (want == Crawl::Want::no_link) no_links.push_back(lookup);
    if (want == Crawl::Want::ordered && node) ++fetched_[*node];
  }
  return no_links;
}

void Traversal::follow(const rdf::Quad& triple) {
  const rdf::Dictionary& terms = store_.dictionary;
  const bool matches = written_ && written_->accepts(terms[triple[0]], terms[triple[1]], terms[triple[2]]);
  if (matches || reach_ == Reach::all) look_up(triple[0], 0);
  if (reach_ == Reach::all) look_up(triple[1], 0);
  if (matches || reach_ == Reach::all || std::ranges::count(followed_, triple[1]) > 0) look_up(triple[2], 0);
}

void Traversal::ended(const Lookup& lookup, bool failed) {
  if (lookup.purpose != LookupPurpose::link && lookup.purpose != LookupPurpose::vocabulary)
    ++(failed ? starts_failed_ : starts_read_);
}

}  // namespace wend::query
