#include "query/links/link_queue.hpp"

#include <limits>
#include <utility>

namespace wend::query {
namespace {

std::uint32_t tally_of(std::optional<evaluation::NodeId> node) { return node ? *node + 1 : 0; }

}  // namespace

void LinkQueue::add(const Link& link) {
  if (policy_ != nullptr && link.prunable) return policy_->hold(link);
  const bool is_own = link.iri >= own_terms_.first && link.iri < own_terms_.second;
  admit(link, is_own && !link.is_probe ? LookupPurpose::start : LookupPurpose::link);
}

void LinkQueue::add_start(rdf::TermId iri, std::optional<evaluation::NodeId> node) {
  admit({iri, node, std::numeric_limits<std::uint32_t>::max()}, LookupPurpose::start);
}

void LinkQueue::admit(const Link& link, LookupPurpose purpose) {
  if ((link.iri < admitted_.size() && admitted_[link.iri]) || !terms_.is_iri(link.iri)) return;
  admitted_.resize(terms_.size());
  admitted_[link.iri] = !link.is_probe;  // A link that follows a probe is still told if the document has failed.
  if (is_covered_ && is_covered_(link.iri)) return;
  const std::uint32_t tally = tally_of(link.node);
  if (tally >= counts_.size()) counts_.resize(tally + 1);
  ++counts_[tally].open;
  pending_.push_back({purpose, link.iri, link.priority, tally, link.is_probe, link.page_of});
}

std::vector<Lookup> LinkQueue::flush() {
  if (policy_ != nullptr) {
    for (const Link& link : policy_->take_released()) add(link);
  }
  std::vector<Lookup> no_links;
  for (const Lookup& lookup : std::exchange(pending_, {})) {
    const Crawl::Want want =
        described_.contains(lookup.iri) ? Crawl::Want::no_link : crawl_.want(terms_[lookup.iri].value, lookup);
    if (want == Crawl::Want::no_link) no_links.push_back(lookup);
    if (want == Crawl::Want::queued) ++counts_[lookup.tally].requested;
  }
  return no_links;
}

void LinkQueue::ended(const Lookup& lookup) {
  --counts_[lookup.tally].open;
  ++counts_[lookup.tally].ended;
  if (policy_ != nullptr) policy_->ended(lookup.iri);
}

LinkQueue::Counts LinkQueue::counts(std::optional<evaluation::NodeId> node) const {
  return tally_of(node) < counts_.size() ? counts_[tally_of(node)] : Counts{};
}

}  // namespace wend::query
