#include "planner/vocabulary/schema.hpp"

#include <algorithm>
#include <map>
#include "rdf/vocabulary.hpp"

namespace wend::planner {

namespace {

namespace vocabulary = rdf::vocabulary;

/// All that `neighbours` leads to from the starts, the starts included, nearest first.
template <class Item, class Neighbours>
std::vector<Item> walk_from(const std::set<Item>& starts, const Neighbours& neighbours) {
  std::vector<Item> found(starts.begin(), starts.end());
  std::set<Item> seen = starts;
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const Item& next : neighbours(Item(found[i]))) {
      if (found.size() < Schema::max_walk && seen.insert(next).second) found.push_back(next);
    }
  }
  return found;
}

template <class Item, class Neighbours>
std::set<Item> closure_of(const Item& start, const Neighbours& neighbours) {
  const std::vector<Item> found = walk_from(std::set{start}, neighbours);
  return {found.begin(), found.end()};
}

}  // namespace

Schema::Schema() {
  const auto term = [this](std::string_view space, const char* name) { return intern(std::string(space) + name); };
  type_ = intern(vocabulary::rdf_type);
  first_ = intern(vocabulary::rdf_first);
  rest_ = intern(vocabulary::rdf_rest);
  domain_ = term(vocabulary::rdfs, "domain");
  range_ = term(vocabulary::rdfs, "range");
  subclass_of_ = term(vocabulary::rdfs, "subClassOf");
  subproperty_of_ = term(vocabulary::rdfs, "subPropertyOf");
  inverse_of_ = term(vocabulary::owl, "inverseOf");
  union_of_ = term(vocabulary::owl, "unionOf");
  intersection_of_ = term(vocabulary::owl, "intersectionOf");
  all_values_from_ = term(vocabulary::owl, "allValuesFrom");
  on_property_ = term(vocabulary::owl, "onProperty");
  disjoint_with_ = term(vocabulary::owl, "disjointWith");
  equivalent_class_ = term(vocabulary::owl, "equivalentClass");
  equivalent_property_ = term(vocabulary::owl, "equivalentProperty");
}

void Schema::add(const rdf::PackedTerms& triples) {
  std::map<std::string_view, Id> blanks;
  const auto id_of = [&](rdf::TermView term) {
    if (!term.is_blank()) return terms_.intern(term);
    Id& id = blanks[term.value];
    return id = id == rdf::no_term ? terms_.new_blank() : id;
  };
  for (rdf::PackedTerms::Reader reader(triples); !reader.done() && graph_.size() < max_statements;) {
    const rdf::TermView subject = reader.next();
    const Id predicate = terms_.find(reader.next());
    const rdf::TermView object = reader.next();
    // The predicates of the schema were the first terms to be interned.
    if (predicate == rdf::no_term || predicate > equivalent_property_ || object.is_literal()) continue;
    if (predicate == type_ && !(vocabulary::is_built_in(object.value) && object.value.ends_with("#Class"))) continue;
    graph_.insert({id_of(subject), predicate, id_of(object)});
  }
}

std::vector<Schema::Id> Schema::reachable_from(const Ids& terms) const {
  std::vector<Id> found = walk_from(terms, [this](Id term) {
    Ids next;
    graph_.for_each({term}, [&](const rdf::Quad& statement) { next.insert(statement[2]); });
    for (const Id mapping : {inverse_of_, equivalent_class_, equivalent_property_}) next.merge(subjects(mapping, term));
    return next;
  });
  std::erase_if(found, [this](Id term) { return !terms_.is_iri(term) || vocabulary::is_built_in(iri(term)); });
  return found;
}

Schema::Ids Schema::superclasses(Id type) const {
  return closure_of(type, [this](Id below) {
    Ids above = objects(below, subclass_of_);
    above.merge(objects(below, equivalent_class_));
    above.merge(subjects(equivalent_class_, below));
    above.merge(members(below, intersection_of_));
    above.merge(unions_with(below));
    return above;
  });
}

Schema::Ids Schema::named_below(const Ids& expressions) const {
  Ids found;
  for (const Id expression : expressions) found.merge(subjects(subclass_of_, expression));
  std::erase_if(found, [this](Id type) { return !terms_.is_iri(type); });
  return found;
}

bool Schema::disjoint(Id one, Id other) const {
  const Ids above_other = superclasses(other);
  return std::ranges::any_of(superclasses(one), [&](Id above) {
    Ids apart = objects(above, disjoint_with_);
    apart.merge(subjects(disjoint_with_, above));
    return std::ranges::any_of(apart, [&](Id type) { return above_other.contains(type); });
  });
}

Schema::Ids Schema::named_classes(Id expression) const {
  bool is_known = true;
  Ids classes = closure_of(expression, [&](Id part) {
    if (terms_.is_iri(part)) {
      is_known = is_known && !vocabulary::is_built_in(iri(part));
      return Ids();
    }
    Ids parts = members(part, union_of_);
    for (const Id factor : members(part, intersection_of_)) {
      if (parts.empty() && terms_.is_iri(factor)) parts.insert(factor);
    }
    is_known = is_known && !parts.empty();
    return parts;
  });
  constexpr std::size_t widest_union = 64;
  is_known = is_known && classes.size() <= widest_union;
  std::erase_if(classes, [&](Id part) { return !is_known || !terms_.is_iri(part); });
  return classes;
}

std::set<Schema::Role> Schema::related_roles(Role role, bool implied) const {
  return closure_of(role, [&](Role from) {
    Ids along = implied ? objects(from.property, subproperty_of_) : subjects(subproperty_of_, from.property);
    along.merge(objects(from.property, equivalent_property_));
    along.merge(subjects(equivalent_property_, from.property));
    Ids against = objects(from.property, inverse_of_);
    against.merge(subjects(inverse_of_, from.property));
    std::vector<Role> next;
    for (const Id property : along) next.push_back({property, from.inverse});
    for (const Id property : against) next.push_back({property, !from.inverse});
    return next;
  });
}

Schema::Ids Schema::domains(Role role) const { return objects(role.property, role.inverse ? range_ : domain_); }

std::vector<Schema::Restriction> Schema::restrictions(Role role) const {
  std::vector<Restriction> found;
  for (const Role implied : related_roles(role, true)) {
    if (implied.inverse) continue;
    for (const Id holder : subjects(on_property_, implied.property)) {
      for (const Id filler : objects(holder, all_values_from_)) found.push_back({holder, filler});
    }
  }
  found.resize(std::min(found.size(), max_walk));
  return found;
}

Schema::Ids Schema::objects(Id subject, Id predicate) const {
  Ids found;
  graph_.for_each({subject, predicate}, [&](const rdf::Quad& statement) { found.insert(statement[2]); });
  return found;
}

Schema::Ids Schema::subjects(Id predicate, Id object) const {
  Ids found;
  graph_.for_each({rdf::no_term, predicate, object}, [&](const rdf::Quad& statement) { found.insert(statement[0]); });
  return found;
}

Schema::Ids Schema::members(Id expression, Id connective) const {
  Ids found;
  for (const Id cell : walk_from(objects(expression, connective), [this](Id at) { return objects(at, rest_); })) {
    found.merge(objects(cell, first_));
  }
  return found;
}

Schema::Ids Schema::unions_with(Id type) const {
  Ids found;
  for (const Id cell : walk_from(subjects(first_, type), [this](Id at) { return subjects(rest_, at); })) {
    found.merge(subjects(union_of_, cell));
  }
  return found;
}

}  // namespace wend::planner
