#include "query/links/link_extractor.hpp"

namespace wend::query {

std::vector<std::unique_ptr<LinkExtractor>> make_extractors(const ExtractorSetting& setting) {
  std::vector<std::unique_ptr<LinkExtractor>> extractors;
  for (const auto make : {make_plan_extractor, make_match_extractor, make_all_extractor, make_follow_extractor}) {
    if (auto extractor = make(setting)) extractors.push_back(std::move(extractor));
  }
  return extractors;
}

}  // namespace wend::query
