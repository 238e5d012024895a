#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdint>
#include <functional>
#include <vector>

#include "query/fetching/crawl.hpp"
#include "query/links/link_extractor.hpp"

namespace wend::query {

/// Decides which of the prunable links of a queue are followed, and when. It never calls the queue.
class LinkPolicy {
 public:
  virtual ~LinkPolicy() = default;
  /// Takes a prunable link, perhaps not for the first time.
  virtual void hold(const Link& link) = 0;
  /// The look-up of an IRI has ended, whether or not the policy had held it.
  virtual void ended(rdf::TermId iri) = 0;
  /// The links that it has decided to follow since the last call.
  virtual std::vector<Link> take_released() = 0;
};

/// The one queue through which every link of a query goes to its crawl. It lets each IRI through once.
class LinkQueue final : public LinkSink {
 public:
  /// The look-ups that were let through for one query node.
  struct Counts {
    std::uint64_t requested = 0;  ///< Those that cost a request.
    std::uint64_t open = 0, ended = 0;
  };

  LinkQueue(const rdf::Dictionary& terms, Crawl& crawl) : terms_(terms), crawl_(crawl) {}

  /// Without one, every link is followed.
  void set_policy(LinkPolicy& policy) { policy_ = &policy; }
  /// Links to the terms with these ids are the query's own, to which robots.txt does not apply.
  void set_own_terms(rdf::TermId first, rdf::TermId end) { own_terms_ = {first, end}; }
  /// Links for which this holds are dropped, as another source has their triples.
  void set_covered(std::function<bool(rdf::TermId)> is_covered) { is_covered_ = std::move(is_covered); }

  /// Safe while the evaluation advances: nothing reaches the crawl until `flush`.
  void add(const Link& link) override;
  void cover(rdf::TermId iri) override { described_.insert(iri); }
  /// A link that goes before all others, and that no policy sees.
  void add_start(rdf::TermId iri, std::optional<evaluation::NodeId> node);
  /// Gives the crawl what was added or released. Returns the look-ups that are no links, which have thereby ended.
  std::vector<Lookup> flush();
  void ended(const Lookup& lookup);

  [[nodiscard]] bool empty() const { return pending_.empty(); }
  /// Those without a node are counted together.
  [[nodiscard]] Counts counts(std::optional<evaluation::NodeId> node) const;

 private:
  void admit(const Link& link, LookupPurpose purpose);

  const rdf::Dictionary& terms_;
  Crawl& crawl_;
  LinkPolicy* policy_ = nullptr;
  std::pair<rdf::TermId, rdf::TermId> own_terms_;
  std::function<bool(rdf::TermId)> is_covered_;
  std::vector<bool> admitted_;  ///< By term.
  boost::unordered_flat_set<rdf::TermId> described_;
  std::vector<Lookup> pending_;
  std::vector<Counts> counts_;  ///< By `Lookup::tally`.
};

}  // namespace wend::query
