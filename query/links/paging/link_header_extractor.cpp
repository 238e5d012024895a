#include "query/links/paging/paging_extractor.hpp"
#include "web/link_header.hpp"

namespace wend::query {
namespace {

/// `Link: rel="next"`, as in LDP Paging. Any triple may be on any page, so all pages are read.
class LinkHeaderExtractor final : public PagingExtractor {
 public:
  using PagingExtractor::extract;
  using PagingExtractor::PagingExtractor;

  void extract(const DocumentView& page, LinkSink& /*links*/) override {
    if (page.headers.empty()) return;
    const web::Links links = web::read_links(page.headers, page.url);
    follow_neighbours(page, links.next, links.previous);
  }
};

}  // namespace

std::unique_ptr<LinkExtractor> make_link_header_extractor(const ExtractorSetting& setting) {
  return std::make_unique<LinkHeaderExtractor>(setting);
}

}  // namespace wend::query
