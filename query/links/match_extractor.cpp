#include "query/links/iris_in_term.hpp"
#include "query/links/link_extractor.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query {
namespace {

/// `--reach match`: the subject and the object of each triple that matches a pattern of the query.
class MatchExtractor final : public LinkExtractor {
 public:
  explicit MatchExtractor(const ExtractorSetting& setting)
      : terms_(setting.environment.store.dictionary), patterns_(setting.outline.written) {}

  [[nodiscard]] bool reads_triples() const override { return true; }
  void extract(const rdf::Quad& triple, LinkSink& links) override {
    if (!patterns_.accepts(terms_[triple[0]], terms_[triple[1]], terms_[triple[2]])) return;
    links.add({triple[0]});
    add_iris_in(triple[2], false, terms_, links);
  }

 private:
  const rdf::Dictionary& terms_;
  rdf::TripleFilter patterns_;
};

}  // namespace

std::unique_ptr<LinkExtractor> make_match_extractor(const ExtractorSetting& setting) {
  if (setting.reach != planner::Reach::match) return nullptr;
  return std::make_unique<MatchExtractor>(setting);
}

}  // namespace wend::query
