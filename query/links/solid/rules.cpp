#include "query/links/solid/rules.hpp"

namespace wend::query::solid {
namespace {

template <class Extractor, class... Arguments>
Extractor& add_rule(std::vector<std::unique_ptr<LinkExtractor>>& extractors, Arguments&... arguments) {
  return static_cast<Extractor&>(*extractors.emplace_back(std::make_unique<Extractor>(arguments...)));
}

}  // namespace

void Rules::walk_storage(TermId resource, StepId step) const {
  storages.find(resource, step, [&walker = containers, step](const TermIds& roots) {
    for (const TermId root : roots) walker.walk(root, step);
  });
}

void add_extractors(const ExtractorSetting& setting, std::vector<std::unique_ptr<LinkExtractor>>& extractors) {
  if (setting.outline.backward_steps.empty()) return;
  auto& discovery = add_rule<Discovery>(extractors, setting);
  extractors.push_back(make_one_sided_check(discovery));
  const planner::Discover discover = setting.environment.request.discover;
  if (discover == planner::Discover::off) return;

  auto& containers = add_rule<ContainerExtractor>(extractors, discovery);
  const Rules rules{discovery, add_rule<SeeAlsoExtractor>(extractors, discovery),
                    add_rule<TypeIndexExtractor>(extractors, discovery, containers),
                    add_rule<StorageExtractor>(extractors, discovery), containers};
  extractors.push_back(make_near_extractor(rules));
  if (discover == planner::Discover::wide) extractors.push_back(make_wide_extractor(rules));
}

}  // namespace wend::query::solid
