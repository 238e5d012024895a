#include "query/links/vocabulary_loader.hpp"

namespace wend::query {

bool VocabularyLoader::advance() {
  while (awaited_ == 0) {
    const std::vector<std::string> terms = analysis_.take_wanted();
    if (terms.empty()) break;
    for (const std::string& term : terms) {
      ++awaited_;
      if (crawl_.want(term, {LookupPurpose::vocabulary}) == Crawl::Want::no_link) --awaited_;
    }
  }
  return awaited_ > 0;
}

}  // namespace wend::query
