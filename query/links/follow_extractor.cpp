#include <algorithm>

#include "query/links/link_extractor.hpp"

namespace wend::query {
namespace {

/// `--follow`: the object of each triple with one of the predicates that the user has named.
class FollowExtractor final : public LinkExtractor {
 public:
  explicit FollowExtractor(Environment& environment) : terms_(environment.store.dictionary) {
    for (const std::string& iri : environment.request.follow) {
      predicates_.push_back(environment.store.dictionary.intern(rdf::TermView::iri(iri)));
    }
  }

  void name_triples(rdf::PackedTerms& patterns) const override {
    for (const rdf::TermId predicate : predicates_) {
      for (const rdf::TermId term : {rdf::no_term, predicate, rdf::no_term}) patterns.push_back(terms_[term]);
    }
  }

  [[nodiscard]] bool reads_triples() const override { return true; }
  void extract(const rdf::Quad& triple, LinkSink& links) override {
    if (std::ranges::count(predicates_, triple[1]) > 0) links.add({triple[2]});
  }

 private:
  const rdf::Dictionary& terms_;
  std::vector<rdf::TermId> predicates_;
};

}  // namespace

std::unique_ptr<LinkExtractor> make_follow_extractor(const ExtractorSetting& setting) {
  if (setting.environment.request.follow.empty()) return nullptr;
  return std::make_unique<FollowExtractor>(setting.environment);
}

}  // namespace wend::query
