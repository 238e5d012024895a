#include "query/links/paging/paging_extractor.hpp"

#include <algorithm>

#include "rdf/iri.hpp"
#include "web/url.hpp"

namespace wend::query {

PagingExtractor::PagingExtractor(const ExtractorSetting& setting) : setting_(setting) {
  for (rdf::PackedTerms::Reader reader(setting.outline.written); !reader.done(); reader.next()) {
    reader.next();
    predicates_.insert(reader.next().value);
  }
}

void PagingExtractor::ended(rdf::TermId iri, bool failed, LinkSink& /*links*/) {
  if (failed && pages_.contains(iri)) report_unread(environment().store.dictionary[iri].value, "it has failed");
}

PagingExtractor::Direction PagingExtractor::direction_of(const DocumentView& page) const {
  const auto known = pages_.find(page.lookup.iri);
  if (known != pages_.end()) return known->second;
  return page.lookup.page_of == rdf::no_term ? Direction::entry : Direction::forward;
}

void PagingExtractor::follow(const DocumentView& page, std::string_view target, Direction direction) {
  const std::string iri = rdf::resolve(page.url, target);
  const auto url = web::url_of(iri);
  if (!url || *url == page.url) return;
  if (setting_.reach == planner::Reach::none) return report_unread(*url, "--reach none follows no link");
  if (page.lookup.purpose == LookupPurpose::named_graph) return report_unread(*url, "FROM NAMED reads one document");
  if (!environment().bounds.locate(*url)) return report_unread(*url, "its host is not allowed");

  const rdf::TermId id = environment().store.dictionary.intern(rdf::TermView::iri(iri));
  pages_.try_emplace(id, direction);
  const Lookup& from = page.lookup;
  // A page waits for the look-ups that the members before it have caused, so that a LIMIT needs few pages.
  setting_.links.add(
      {.iri = id, .node = from.tally == 0 ? std::nullopt : std::optional(from.tally - 1), .page_of = from.first_iri()});
}

void PagingExtractor::follow_neighbours(const DocumentView& page, std::string_view next, std::string_view previous) {
  const Direction direction = direction_of(page);
  if (!next.empty() && direction != Direction::backward) follow(page, next, Direction::forward);
  if (!previous.empty() && direction != Direction::forward) follow(page, previous, Direction::backward);
}

bool PagingExtractor::takes_any_member(const DocumentView& page) const {
  const std::string_view iri = environment().store.dictionary[page.lookup.iri].value;
  return direction_of(page) != Direction::entry || !setting_.outline.backward_steps.empty() ||
         std::ranges::count(environment().request.seeds, iri) > 0;
}

void PagingExtractor::report_unread(std::string_view url, std::string_view why) {
  environment().stats.warn(url, "this page of a collection was not read, nor were those after it: " + std::string(why),
                           true);
  environment().completeness.add(Cause::pages_unread);
}

}  // namespace wend::query
