#include "query/links/iris_in_term.hpp"
#include "query/links/link_extractor.hpp"

namespace wend::query {
namespace {

/// `--reach all`: every IRI of every triple.
class AllExtractor final : public LinkExtractor {
 public:
  explicit AllExtractor(const rdf::Dictionary& terms) : terms_(terms) {}

  void name_triples(rdf::PackedTerms& patterns) const override {
    for (int place = 0; place < 3; ++place) patterns.push_back({});
  }

  [[nodiscard]] bool reads_triples() const override { return true; }
  void extract(const rdf::Quad& triple, LinkSink& links) override {
    for (int place = 0; place < 3; ++place) add_iris_in(triple[place], true, terms_, links);
  }

 private:
  const rdf::Dictionary& terms_;
};

}  // namespace

std::unique_ptr<LinkExtractor> make_all_extractor(const ExtractorSetting& setting) {
  if (setting.reach != planner::Reach::all) return nullptr;
  return std::make_unique<AllExtractor>(setting.environment.store.dictionary);
}

}  // namespace wend::query
