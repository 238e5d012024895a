#include "evaluation/store.hpp"

#include <boost/container/static_vector.hpp>

#include "base/checkpoint.hpp"
#include "rdf/triple_term.hpp"

namespace wend::evaluation {

std::optional<rdf::Quad> Store::constants_in(const sparql::Triple& pattern) const {
  rdf::Quad key{};
  std::size_t place = 0;
  for (const sparql::Node* node : {&pattern.subject, &pattern.predicate, &pattern.object}) {
    const auto* term = std::get_if<rdf::Term>(node);
    if (term != nullptr) key[place] = dictionary.find(term->view());
    if (term != nullptr && key[place] == rdf::no_term) return std::nullopt;
    ++place;
  }
  return key;
}

double Store::count(const sparql::Triple& pattern) const {
  constexpr double enough = 1e6;
  const std::optional<rdf::Quad> key = constants_in(pattern);
  if (!key) return 0;
  const rdf::Mask mask = rdf::mask_of(*key);
  checkpoint(great_effort);
  double matches = 0;
  for (const rdf::Graph* graph : {&triples, &quads}) {
    for (rdf::Position at = graph->first(*key); at < graph->size() && matches < enough; at = graph->next(mask, at)) {
      ++matches;
    }
  }
  return matches;
}

Loader::Loader(Store& store, bool to_default, rdf::TermId name) : store_(store) { direct(to_default, name); }

void Loader::direct(bool to_default, rdf::TermId name) {
  to_default_ = to_default;
  name_ = name;
  if (name == rdf::no_term) return;
  store_.names.insert({name});
  if (store_.all_graphs) store_.all_graphs->names.insert({name});
}

void Loader::add(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
  insert({id_of(subject, last_[0]), id_of(predicate, last_[1]), id_of(object, last_[2])});
}

void Loader::add(const rdf::PackedTerms& triples) {
  // A few at a time, so that their waits for memory overlap.
  constexpr std::size_t chunk = 16;
  boost::container::static_vector<rdf::TermView, 3 * chunk> terms, uncached;
  boost::container::static_vector<rdf::Quad, chunk> quads;
  for (rdf::PackedTerms::Reader reader(triples); !reader.done(); terms.clear(), uncached.clear(), quads.clear()) {
    while (!reader.done() && terms.size() < terms.capacity()) {
      for (std::size_t place = 0; place < 3; ++place) terms.push_back(reader.next());
      // A predicate, and a subject that is repeated, are in the processor's cache.
      const std::span triple = std::span(terms.data(), terms.size()).last(3);
      if (terms.size() == 3 || triple[0].value != terms[terms.size() - 6].value) uncached.push_back(triple[0]);
      uncached.push_back(triple[2]);
    }
    store_.dictionary.prefetch({uncached.data(), uncached.size()});
    for (std::size_t at = 0; at < terms.size(); at += 3) {
      quads.push_back({id_of(terms[at], last_[0]), id_of(terms[at + 1], last_[1]), id_of(terms[at + 2], last_[2])});
    }
    if (to_default_) store_.triples.prefetch({quads.data(), quads.size()});
    for (const rdf::Quad& triple : quads) insert(triple);
  }
}

void Loader::insert(const rdf::Quad& triple) {
  if (to_default_) store_.triples.insert(triple);
  if (name_ == rdf::no_term) return;
  store_.quads.insert({triple[0], triple[1], triple[2], name_});
  if (store_.all_graphs) store_.all_graphs->quads.insert({triple[0], triple[1], triple[2], name_});
}

void Loader::add_nested(const rdf::PackedTerms& triples, const rdf::PackedTerms& names,
                        std::span<const std::uint32_t> starts) {
  if (!store_.all_graphs || starts.empty()) return;
  rdf::PackedTerms::Reader name_reader(names);
  Recent last_name;
  rdf::Quad quad{};
  std::uint32_t index = 0;
  for (rdf::PackedTerms::Reader reader(triples); !reader.done(); ++index) {
    if (!starts.empty() && starts.front() == index) {
      starts = starts.subspan(1);
      const rdf::TermView name = name_reader.next();
      quad[3] = name.bound() ? id_of(name, last_name) : rdf::no_term;
      if (name.bound()) store_.all_graphs->names.insert({quad[3]});
    }
    for (std::size_t place = 0; place < last_.size(); ++place) quad[place] = id_of(reader.next(), last_[place]);
    if (quad[3] != rdf::no_term) store_.all_graphs->quads.insert(quad);
  }
}

rdf::TermId Loader::id_of(rdf::TermView term, Recent& last) {
  if (term.is_iri()) {
    if (last.id == rdf::no_term || term.value != last.iri) {
      last.id = store_.dictionary.intern(term);
      last.iri = store_.dictionary[last.id].value;
    }
    return last.id;
  }
  if (term.is_triple()) return id_of_triple_term(term);
  if (!term.is_blank()) return store_.dictionary.intern(term);
  rdf::TermId& id = blanks_[std::string(term.value)];
  if (id == rdf::no_term) id = store_.dictionary.new_blank();
  return id;
}

rdf::TermId Loader::id_of_triple_term(rdf::TermView term) {
  const auto parts = rdf::parts_of(term);
  rdf::Dictionary& terms = store_.dictionary;
  rdf::Quad ids{};
  Recent none;
  for (std::size_t i = 0; i < parts.size(); ++i) ids[i] = id_of(parts[i], none);
  ids[3] = terms.intern(rdf::triple_term(terms[ids[0]], terms[ids[1]], terms[ids[2]]).view());
  store_.triple_terms.insert(ids);
  return ids[3];
}

}  // namespace wend::evaluation
