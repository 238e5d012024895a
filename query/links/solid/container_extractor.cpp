#include "query/links/solid/container_extractor.hpp"

#include <utility>

#include "base/checkpoint.hpp"
#include "query/links/solid/vocabulary.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/syntax.hpp"
#include "rdf/triple_filter.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::query::solid {

ContainerExtractor::ContainerExtractor(Discovery& discovery)
    : discovery_(discovery), contains_(discovery.term(contains)) {}

void ContainerExtractor::walk(TermId resource, StepId step) {
  if (!walked_.try_emplace(resource, step).second) return;
  discovery_.fetch(resource, step);
  add_members(discovery_.objects(resource, contains), step);
  // A container that is named without its final slash describes itself with it.
  if (discovery_.text(resource).ends_with('/')) return;
  const TermId with_slash = discovery_.term(std::string(discovery_.text(resource)) + '/');
  if (walked_.try_emplace(with_slash, step).second) add_members(discovery_.objects(with_slash, contains), step);
}

void ContainerExtractor::name_triples(rdf::PackedTerms& patterns) const {
  const auto type = rdf::TermView::iri(rdf::vocabulary::rdf_type);
  rdf::add_pattern(patterns, rdf::any_iri_in(contains));
  rdf::add_pattern(patterns, type, rdf::any_iri_in(non_rdf_source));
  rdf::add_pattern(patterns, type, rdf::any_iri_in(media_type_classes));
}

void ContainerExtractor::extract(const rdf::Quad& triple, LinkSink& /*links*/) {
  if (triple[1] != contains_) return;
  if (const auto container = walked_.find(triple[0]); container != walked_.end()) {
    add_members({triple[2]}, container->second);
  }
}

void ContainerExtractor::add_members(TermIds members, StepId step) {
  for (std::size_t i = 0; i < members.size(); ++i) {
    checkpoint();
    const TermId member = members[i];
    if (!may_be_rdf(member) || !walked_.try_emplace(member, step).second) continue;
    discovery_.text(member).ends_with('/') ? discovery_.fetch(member, step) : discovery_.fetch_member(member, step);
    for (const TermId inner : discovery_.objects(member, contains)) members.push_back(inner);
  }
}

bool ContainerExtractor::may_be_rdf(TermId member) const {
  bool is_marked = false;
  for (const TermId type : discovery_.objects(member, rdf::vocabulary::rdf_type)) {
    const std::string_view name = rdf::without_fragment(discovery_.text(type));
    const bool is_media_type = name.starts_with(media_type_classes);
    if (is_media_type && rdf::syntax_of_media_type(name.substr(media_type_classes.size())) != rdf::Syntax::unknown) {
      return true;
    }
    is_marked = is_marked || is_media_type || discovery_.text(type) == non_rdf_source;
  }
  return !is_marked || discovery_.text(member).ends_with('/');
}

}  // namespace wend::query::solid
