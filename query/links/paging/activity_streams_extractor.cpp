#include <algorithm>
#include <set>

#include "base/checkpoint.hpp"
#include "query/links/paging/paging_extractor.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query {
namespace {

std::string in_streams(std::string_view name) {
  return std::string("https://www.w3.org/ns/activitystreams#").append(name);
}

/// Activity Streams 2.0: a collection's `first` page, and each page's `next`.
class ActivityStreamsExtractor final : public PagingExtractor {
 public:
  using PagingExtractor::extract;
  using PagingExtractor::PagingExtractor;

  void name_triples(rdf::PackedTerms& patterns) const override {
    for (const char* name : {"first", "next", "prev", "href"}) {
      rdf::add_pattern(patterns, rdf::any_iri_in(in_streams(name)));
    }
  }

  void extract(const DocumentView& page, LinkSink& /*links*/) override {
    if (!has_predicate_in(page, space_)) return;
    // Items hang on the pages. A query that walks the pages itself gets those that it needs from its plan.
    const bool asks_for_items = asks_for(in_streams("items")) || asks_for(in_streams("orderedItems"));
    const bool walks_pages = asks_for(in_streams("first")) || asks_for(in_streams("next")) ||
                             asks_for(in_streams("last")) || asks_for(in_streams("prev"));
    if (!takes_any_member(page) && (walks_pages || !asks_for_items)) return;

    const DocumentIndex index(page, environment().store.dictionary);
    const bool is_entry = direction_of(page) == Direction::entry;
    std::set<rdf::TermView> pages;
    for (const auto& [collection, predicate, first] : index.with(in_streams("first"))) {
      if (!is_entry || !is_wanted(collection, index)) continue;
      if (asks_for_items && !walks_pages && !takes_any_member(page)) explain_where_items_are(page);
      // A first page that is embedded is not fetched again.
      const bool is_embedded = !index.with(first, in_streams("next")).empty() || index.is_own(first);
      if (is_embedded) {
        pages.insert(first);
      } else {
        follow(page, address_of(first, index), Direction::forward);
      }
    }
    for (const char* name : {"next", "prev"}) {
      for (const auto& triple : index.with(in_streams(name))) {
        if (is_the_page(triple.subject, index)) pages.insert(triple.subject);
      }
    }
    for (const rdf::TermView& each : pages) {
      const bool is_first = is_entry && !index.is_own(each);
      follow_neighbours(page, address_of(index.object(each, in_streams("next")), index),
                        is_first ? "" : address_of(index.object(each, in_streams("prev")), index));
    }
  }

 private:
  /// The IRI, or the `href` of a Link object. Empty if there is none.
  static std::string_view address_of(rdf::TermView node, const DocumentIndex& index) {
    const rdf::TermView href = index.object(node, in_streams("href"));
    return href.bound() ? href.value : node.is_blank() ? "" : node.value;
  }

  /// Items embed collections of their own, such as their replies. One of those matters only if the query leads to it
  /// and has no IRI to look up.
  [[nodiscard]] bool is_wanted(rdf::TermView collection, const DocumentIndex& index) const {
    if (!collection.is_blank()) return index.is_own(collection);
    checkpoint(index.all().size());
    const auto leads_there = [&](const auto& triple) { return triple.object == collection; };
    const auto link = std::ranges::find_if(index.all(), leads_there);
    return link == index.all().end() ? index.with(in_streams("first")).size() == 1 : asks_for(link->predicate);
  }

  /// Servers spell a page's own address in many ways, so any page counts that is not embedded in a collection.
  static bool is_the_page(rdf::TermView node, const DocumentIndex& index) {
    checkpoint(index.with(in_streams("first")).size());
    return index.is_own(node) ||
           std::ranges::count(index.with(in_streams("first")), node, &DocumentIndex::Triple::object) == 0;
  }

  void explain_where_items_are(const DocumentView& collection) {
    environment().stats.warn(collection.url,
                             "the items of this collection hang on its pages: reach them by as:first/as:next*");
  }

  std::string space_ = in_streams("");
};

}  // namespace

std::unique_ptr<LinkExtractor> make_activity_streams_extractor(const ExtractorSetting& setting) {
  return std::make_unique<ActivityStreamsExtractor>(setting);
}

}  // namespace wend::query
