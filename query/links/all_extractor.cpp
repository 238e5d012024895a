#include "query/links/link_extractor.hpp"

namespace wend::query {
namespace {

/// `--reach all`: every IRI of every triple.
class AllExtractor final : public LinkExtractor {
 public:
  void name_triples(rdf::PackedTerms& patterns) const override {
    for (int place = 0; place < 3; ++place) patterns.push_back({});
  }

  [[nodiscard]] bool reads_triples() const override { return true; }
  void extract(const rdf::Quad& triple, LinkSink& links) override {
    for (int place = 0; place < 3; ++place) links.add({triple[place]});
  }
};

}  // namespace

std::unique_ptr<LinkExtractor> make_all_extractor(const ExtractorSetting& setting) {
  if (setting.reach != planner::Reach::all) return nullptr;
  return std::make_unique<AllExtractor>();
}

}  // namespace wend::query
