#include "query/links/solid/type_index_extractor.hpp"

#include "base/checkpoint.hpp"
#include "query/links/solid/vocabulary.hpp"

namespace wend::query::solid {

void TypeIndexExtractor::search(const Search& search, const std::function<void(Result)>& then) {
  // The private index is named in the preferences, so the public one is asked for beside those.
  for (const TermId index : discovery_.objects(search.webid, public_type_index)) discovery_.fetch(index, search.step);
  const TermIds preferences = search.reads_private ? discovery_.objects(search.webid, preferences_file) : TermIds{};
  discovery_.fetch_all(preferences, search.step, [=, this] {
    TermIds indexes = discovery_.objects(search.webid, public_type_index);
    if (search.reads_private) {
      for (const TermId index : discovery_.objects(search.webid, private_type_index)) indexes.push_back(index);
    }
    discovery_.fetch_all(indexes, search.step, [=, this] { then(open_registrations(indexes, search)); });
  });
}

void TypeIndexExtractor::extract(const DocumentView& document, LinkSink& /*links*/) {
  if (!has_predicate_in(document, for_class)) return;
  const DocumentIndex index(document, discovery_.setting().environment.store.dictionary);
  std::vector<Registration> found;
  for (const auto& [registration, predicate, type] : index.with(for_class)) {
    for (const std::string_view kind : {instance, instance_container}) {
      for (const DocumentIndex::Triple& place : index.with(registration, kind)) {
        checkpoint();
        if (!place.object.is_iri()) continue;
        found.push_back({discovery_.text(discovery_.term(type.value)), discovery_.term(place.object.value)});
      }
    }
  }
  const TermId first = document.lookup.first_iri();
  for (const std::string_view name :
       std::set{discovery_.document_of(first), discovery_.text(discovery_.term(document.url))}) {
    registrations_[name].insert(registrations_[name].end(), found.begin(), found.end());
  }
}

TypeIndexExtractor::Result TypeIndexExtractor::open_registrations(const TermIds& indexes, const Search& search) {
  const std::set<std::string>& classes = discovery_.step(search.step).shape.classes;
  Result result = Result::no_index;
  for (const TermId index : indexes) {
    if (result == Result::no_index && !discovery_.has_failed(index)) result = Result::none_fits;
    for (const auto& [type, place] : registrations_[discovery_.document_of(index)]) {
      if (!classes.empty() && !classes.contains(std::string(type))) continue;
      containers_.walk(place, search.step);
      result = Result::some_fit;
    }
  }
  return result;
}

}  // namespace wend::query::solid
