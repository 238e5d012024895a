#include "query/links/link_extractor.hpp"

namespace wend::query {
namespace {

/// `--reach plan`, which the wider reaches include: the IRI on which a partial solution's next pattern hangs.
class PlanExtractor final : public LinkExtractor {
 public:
  // Nodes are numbered outward from the starts. The deepest go first, so that rows come early.
  void extract(const evaluation::Wanted& wanted, LinkSink& links) override {
    links.add({wanted.iri, wanted.node, wanted.node, wanted.prunable, wanted.row});
  }
};

}  // namespace

std::unique_ptr<LinkExtractor> make_plan_extractor(const ExtractorSetting& setting) {
  if (setting.reach == planner::Reach::none) return nullptr;
  return std::make_unique<PlanExtractor>();
}

}  // namespace wend::query
