#include <initializer_list>
#include <vector>

#include "query/links/paging/paging_extractor.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query {
namespace {

constexpr std::string_view hydra_namespace = "http://www.w3.org/ns/hydra/core#";

std::string in_hydra(std::string_view name) { return std::string(hydra_namespace).append(name); }

/// Hydra's `PartialCollectionView` with `next`, and its older `PagedCollection` with `nextPage`.
class HydraExtractor final : public PagingExtractor {
 public:
  using PagingExtractor::extract;
  using PagingExtractor::PagingExtractor;

  void name_triples(rdf::PackedTerms& patterns) const override {
    rdf::add_pattern(patterns, rdf::any_iri_in(hydra_namespace));
  }

  void extract(const DocumentView& page, LinkSink& /*links*/) override {
    if (!has_predicate_in(page, hydra_namespace)) return;
    const DocumentIndex index(page, environment().store.dictionary);
    const auto targets = [&index](std::initializer_list<std::string_view> names) {
      std::vector<std::string_view> found;
      for (const std::string_view name : names) {
        // JSON-LD whose context does not call these links gives them as strings.
        for (const auto& triple : index.with(in_hydra(name))) {
          if (!triple.object.is_blank()) found.push_back(triple.object.value);
        }
      }
      return found;
    };
    // Without members, or with a statement that holds for each, the pages may hold any triple.
    const bool has_members = !index.with(in_hydra("member")).empty();
    const bool pages_only_members =
        has_members && index.with(in_hydra("manages")).empty() && index.with(in_hydra("memberAssertion")).empty();
    if (pages_only_members && asks_only_about_the_collection() && !takes_any_member(page)) return;

    const std::vector<std::string_view> next = targets({"next", "nextPage"});
    const std::vector<std::string_view> previous = targets({"previous", "previousPage"});
    for (const std::string_view target : next) follow_neighbours(page, target, "");
    for (const std::string_view target : previous) follow_neighbours(page, "", target);
    if (!next.empty() || !previous.empty() || direction_of(page) != Direction::entry) return;

    // The collection itself, which only points to its pages. One that has members and no further page is whole.
    const std::vector<std::string_view> first = targets({"first", "firstPage"});
    if (has_members && (first == targets({"last", "lastPage"}) || targets({"last", "lastPage"}).empty())) return;
    for (const std::string_view target : first.empty() ? targets({"view"}) : first) {
      follow(page, target, Direction::forward);
    }
  }

 private:
  /// Such as its `totalItems`.
  [[nodiscard]] bool asks_only_about_the_collection() const {
    for (rdf::PackedTerms::Reader reader(setting().outline.written); !reader.done(); reader.next()) {
      reader.next();
      const std::string_view predicate = reader.next().value;
      if (!predicate.starts_with(hydra_namespace) || predicate == in_hydra("member")) return false;
    }
    return true;
  }
};

}  // namespace

std::unique_ptr<LinkExtractor> make_hydra_extractor(const ExtractorSetting& setting) {
  return std::make_unique<HydraExtractor>(setting);
}

}  // namespace wend::query
