#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "planner/member_filter.hpp"
#include "query/links/paging/paging_extractor.hpp"
#include "rdf/triple_filter.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::query {
namespace {

constexpr std::string_view tree_namespace = "https://w3id.org/tree#";
constexpr std::size_t max_tree_path = 16;

std::string in_tree(std::string_view name) { return std::string(tree_namespace).append(name); }

std::optional<sparql::Function> comparison_of_relation(std::string_view type) {
  using enum sparql::Function;
  static constexpr auto relations = std::to_array<std::pair<std::string_view, sparql::Function>>({
      {"EqualToRelation", equal},
      {"NotEqualToRelation", not_equal},
      {"GreaterThanRelation", greater},
      {"GreaterThanOrEqualToRelation", greater_or_equal},
      {"LessThanRelation", less},
      {"LessThanOrEqualToRelation", less_or_equal},
      {"PrefixRelation", strstarts},
      {"SuffixRelation", strends},
      {"SubstringRelation", contains},
  });
  for (const auto& [name, comparison] : relations) {
    if (type == in_tree(name)) return comparison;
  }
  return std::nullopt;
}

/// The predicates of a SHACL path that is one predicate or a sequence of them. Empty for any other.
std::vector<std::string> predicates_of_path(rdf::TermView path, const DocumentIndex& index) {
  if (path.is_iri()) return {std::string(path.value)};
  std::vector<std::string> predicates;
  for (; path.is_blank() && predicates.size() < max_tree_path; path = index.object(path, rdf::vocabulary::rdf_rest)) {
    const rdf::TermView step = index.object(path, rdf::vocabulary::rdf_first);
    if (!step.is_iri()) return {};
    predicates.emplace_back(step.value);
  }
  return path.value == rdf::vocabulary::rdf_nil ? predicates : std::vector<std::string>{};
}

/// TREE, and Linked Data Event Streams, which build on it. A node is left out where its relations and the query's
/// filters leave no member that could match.
class TreeExtractor final : public PagingExtractor {
 public:
  using PagingExtractor::extract;
  using PagingExtractor::PagingExtractor;

  void name_triples(rdf::PackedTerms& patterns) const override {
    rdf::add_pattern(patterns, rdf::any_iri_in(tree_namespace));
    rdf::add_pattern(patterns, rdf::TermView::iri(rdf::vocabulary::rdf_type), rdf::any_iri_in(tree_namespace));
    if (!asks_for(in_tree("member"))) return;
    rdf::add_pattern(patterns, rdf::TermView::iri(rdf::vocabulary::rdf_first));
    rdf::add_pattern(patterns, rdf::TermView::iri(rdf::vocabulary::rdf_rest));
  }

  void extract(const DocumentView& page, LinkSink& links) override {
    if (!has_predicate_in(page, tree_namespace)) return;
    if (!takes_any_member(page) && !asks_for(in_tree("member")) && !asks_for("")) return;
    if (!filter_) filter_.emplace(environment().query, in_tree("member"), setting().now);
    const DocumentIndex index(page, environment().store.dictionary);
    if (setting().reach == planner::Reach::plan) cover_members(index, links);

    // All relations to one node hold together.
    std::map<std::string_view, std::vector<planner::MemberBound>> nodes;
    for (const auto& [relation, predicate, node] : index.with(in_tree("node"))) {
      if (!node.is_blank()) add_bounds(relation, index, nodes[node.value]);
    }
    for (const auto& [node, bounds] : nodes) {
      if (!filter_->excludes(bounds)) follow(page, node, Direction::forward);
    }
    if (nodes.empty() && direction_of(page) == Direction::entry) follow_a_view(page, index);
  }

 private:
  static void add_bounds(rdf::TermView relation, const DocumentIndex& index,
                         std::vector<planner::MemberBound>& bounds) {
    const auto values = index.with(relation, in_tree("value"));
    const auto paths = index.with(relation, in_tree("path"));
    if (values.size() != 1 || paths.size() != 1) return;
    const std::vector<std::string> path = predicates_of_path(paths.front().object, index);
    for (const auto& type : index.with(relation, rdf::vocabulary::rdf_type)) {
      const auto comparison = comparison_of_relation(type.object.value);
      if (comparison && !path.empty()) bounds.push_back({path, *comparison, rdf::Term::of(values.front().object)});
    }
  }

  /// A page holds its members' descriptions. Only a member that lacks something which the query needs is looked up.
  void cover_members(const DocumentIndex& index, LinkSink& links) const {
    std::set<rdf::TermView> subjects;
    for (const auto& triple : index.all()) subjects.insert(triple.subject);
    for (const auto& triple : index.with(in_tree("member"))) {
      const rdf::TermView member = triple.object;
      const auto is_given = [&](const std::string& predicate) { return !index.with(member, predicate).empty(); };
      if (member.is_iri() && subjects.contains(member) && std::ranges::all_of(filter_->predicates(), is_given)) {
        links.cover(environment().store.dictionary.find(member));
      }
    }
  }

  /// Each view leads to all members, so one is enough.
  void follow_a_view(const DocumentView& page, const DocumentIndex& index) {
    const auto views = index.with(in_tree("view"));
    if (std::ranges::any_of(views, [&](const auto& view) { return index.is_own(view.object); })) return;
    for (std::size_t i = 0; i < views.size(); ++i) {
      const bool is_first_of_collection = i == 0 || views[i - 1].subject != views[i].subject;
      const bool is_wanted = index.is_own(views[i].subject) || views.front().subject == views.back().subject;
      if (is_first_of_collection && is_wanted && views[i].object.is_iri()) {
        follow(page, views[i].object.value, Direction::forward);
      }
    }
  }

  std::optional<planner::MemberFilter> filter_;
};

}  // namespace

std::unique_ptr<LinkExtractor> make_tree_extractor(const ExtractorSetting& setting) {
  return std::make_unique<TreeExtractor>(setting);
}

}  // namespace wend::query
