#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "query/links/document_index.hpp"
#include "query/links/link_extractor.hpp"

namespace wend::query {

/// What the rules for paged collections share: each page that they name is read, or the answer says that it was not.
class PagingExtractor : public LinkExtractor {
 public:
  explicit PagingExtractor(const ExtractorSetting& setting);

  void ended(rdf::TermId iri, bool failed, LinkSink& links) override;

 protected:
  /// How a page was reached. Only the entry leads both ways, so no page is met again under another URL.
  enum class Direction : std::uint8_t { entry, forward, backward };

  [[nodiscard]] Direction direction_of(const DocumentView& page) const;
  /// `target` may be relative to the page.
  void follow(const DocumentView& page, std::string_view target, Direction direction);
  /// Follows those of the two that are not empty, and that lead away from the entry.
  void follow_neighbours(const DocumentView& page, std::string_view next, std::string_view previous);

  /// Whether the query can use members that it has no forward path to, or the user has named the document as a seed.
  [[nodiscard]] bool takes_any_member(const DocumentView& page) const;
  /// Whether a pattern of the query names the predicate. The empty one stands for a variable.
  [[nodiscard]] bool asks_for(std::string_view predicate) const { return predicates_.contains(predicate); }

  [[nodiscard]] Environment& environment() const { return setting_.environment; }
  [[nodiscard]] const ExtractorSetting& setting() const { return setting_; }

 private:
  void report_unread(std::string_view url, std::string_view why);

  ExtractorSetting setting_;
  std::set<std::string_view> predicates_;
  boost::unordered_flat_map<rdf::TermId, Direction> pages_;
};

// Each is a file of this folder.
std::unique_ptr<LinkExtractor> make_link_header_extractor(const ExtractorSetting& setting);
std::unique_ptr<LinkExtractor> make_hydra_extractor(const ExtractorSetting& setting);
std::unique_ptr<LinkExtractor> make_activity_streams_extractor(const ExtractorSetting& setting);
std::unique_ptr<LinkExtractor> make_tree_extractor(const ExtractorSetting& setting);

}  // namespace wend::query
