#include "query/links/link_extractor.hpp"

#include "query/links/paging/paging_extractor.hpp"
#include "query/links/solid/rules.hpp"

namespace wend::query {

std::vector<std::unique_ptr<LinkExtractor>> make_extractors(const ExtractorSetting& setting) {
  std::vector<std::unique_ptr<LinkExtractor>> extractors;
  for (const auto make :
       {make_plan_extractor, make_match_extractor, make_all_extractor, make_follow_extractor,
        make_link_header_extractor, make_hydra_extractor, make_activity_streams_extractor, make_tree_extractor}) {
    if (auto extractor = make(setting)) extractors.push_back(std::move(extractor));
  }
  solid::add_extractors(setting, extractors);
  return extractors;
}

}  // namespace wend::query
