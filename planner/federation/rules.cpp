#include "planner/federation/rules.hpp"

#include <algorithm>

#include "rdf/vocabulary.hpp"

namespace wend::planner::rules {
namespace {

/// The pattern's datasets whose links with its predicate pass the test. A variable is compatible with every linkset.
template <class Test>
DatasetSet with_links(const VoidStore& store, const Selected& pattern, Test test) {
  return those(pattern.datasets, [&](DatasetId id) { return test(store.links(id, pattern.predicate.value)); });
}

DatasetSet linking_inside(const VoidStore& store, const Selected& pattern) {
  return with_links(store, pattern, [](const Links& links) { return links.inside; });
}

DatasetSet linking_to(const VoidStore& store, const Selected& pattern, const DatasetSet& owners) {
  return with_links(store, pattern, [&](const Links& links) {
    if (links.anywhere) return owners.any();
    return std::ranges::any_of(links.targets, [&](DatasetId target) { return owners[target]; });
  });
}

/// The datasets that may own an object which the pattern finds inside a dataset.
DatasetSet internal_owners(const VoidStore& store, const Selected& pattern) {
  return store.overlapping(linking_inside(store, pattern));
}

/// The datasets that may own an object which the pattern finds in a linkset.
DatasetSet external_owners(const VoidStore& store, const Selected& pattern) {
  DatasetSet targets = store.set_of({});
  for (const DatasetId id : members(pattern.datasets)) {
    const Links& links = store.links(id, pattern.predicate.value);
    if (links.anywhere) return targets.set();
    for (const DatasetId target : links.targets) targets.set(target);
  }
  return store.overlapping(targets);
}

}  // namespace

bool Selected::names_a_class() const { return predicate.value == rdf::vocabulary::rdf_type && object.is_iri(); }

DatasetSet rule_1(const VoidStore& store, const Selected& pattern) {
  if (!pattern.predicate.bound()) return pattern.datasets;
  return pattern.datasets & store.may_use_vocabulary_of(pattern.predicate.value);
}

DatasetSet rule_2(const VoidStore& store, const Selected& pattern) {
  if (!pattern.names_a_class()) return pattern.datasets;
  return pattern.datasets & store.may_use_vocabulary_of(pattern.object.value);
}

DatasetSet rule_3(const DatasetSet& internal, const DatasetSet& external) { return internal | external; }

DatasetSet rule_4(const VoidStore& store, const Selected& pattern) {
  return linking_inside(store, pattern) & store.may_hold_inside(pattern.object.value);
}

DatasetSet rule_5(const VoidStore& store, const Selected& pattern) {
  return linking_to(store, pattern, store.may_own(pattern.object.value));
}

DatasetSet rule_6(const VoidStore& store, const Selected& pattern) {
  return linking_inside(store, pattern) & store.may_own(pattern.subject.value);
}

DatasetSet rule_7(const VoidStore& store, const Selected& pattern) {
  return linking_to(store, pattern, ~store.set_of({})) & store.may_own(pattern.subject.value);
}

Chain rule_8(const VoidStore& store, const Selected& first, const Selected& second) {
  return {linking_inside(store, first) & store.overlapping(second.datasets),
          second.datasets & internal_owners(store, first)};
}

Chain rule_9(const VoidStore& store, const Selected& first, const Selected& second) {
  return {linking_to(store, first, store.overlapping(second.datasets)),
          second.datasets & external_owners(store, first)};
}

DatasetSet rule_10(const VoidStore& store, const Selected& pattern, const Selected& other) {
  return linking_inside(store, pattern) & internal_owners(store, other);
}

DatasetSet rule_11(const VoidStore& store, const Selected& pattern, const Selected& other) {
  return linking_to(store, pattern, external_owners(store, other));
}

DatasetSet rule_12(const VoidStore& store, const Selected& pattern, const Selected& other) {
  return pattern.datasets & store.overlapping(other.datasets);
}

DatasetSet shared_object(const VoidStore& store, const Selected& pattern, const Selected& other) {
  DatasetSet relevant = rule_3(rule_10(store, pattern, other), rule_11(store, pattern, other));
  relevant |= linking_inside(store, pattern) & external_owners(store, other);
  relevant |= linking_to(store, pattern, internal_owners(store, other));
  const auto unowned = [](const Links& links) { return links.unowned; };
  if (with_links(store, other, unowned).any()) relevant |= with_links(store, pattern, unowned);
  return relevant;
}

void single_step(const VoidStore& store, const Selected& pattern, const Narrow& narrow) {
  if (pattern.subject.is_literal() || pattern.predicate.is_literal()) return narrow("no triple", store.set_of({}));
  narrow("rule 1", rule_1(store, pattern));
  narrow("rule 2", rule_2(store, pattern));
  // No linkset tells of the links to an IRI that no dataset owns.
  if (pattern.object.is_iri() && store.is_owned(pattern.object.value)) {
    narrow("rules 4 and 5", rule_3(rule_4(store, pattern), rule_5(store, pattern)));
  }
  if (pattern.subject.is_iri()) narrow("rules 6 and 7", rule_3(rule_6(store, pattern), rule_7(store, pattern)));
  if (pattern.predicate.bound()) narrow("property partitions", store.may_have_property(pattern.predicate.value));
  if (pattern.names_a_class()) narrow("class partitions", store.may_have_class(pattern.object.value));
}

}  // namespace wend::planner::rules
