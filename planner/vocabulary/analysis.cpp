#include "planner/vocabulary/analysis.hpp"

#include <algorithm>
#include "rdf/vocabulary.hpp"
#include "sparql/query_text.hpp"

namespace wend::planner {

using sparql::Variable;

QueryAnalysis::QueryAnalysis(const sparql::Query& query) : query_(query) { collect(query.pattern.operands.front()); }

void QueryAnalysis::collect(const sparql::Pattern& pattern) {
  if (const auto* triple = pattern.as<sparql::Triple>()) return collect(*triple);
  if (pattern.as<sparql::Join>() != nullptr) {
    for (const sparql::Pattern& operand : pattern.operands) collect(operand);
  } else if (pattern.as<sparql::Filter>() != nullptr || pattern.as<sparql::Extend>() != nullptr ||
             pattern.as<sparql::LeftJoin>() != nullptr || pattern.as<sparql::Minus>() != nullptr) {
    collect(pattern.operands.front());
  }
}

void QueryAnalysis::collect(const sparql::Triple& triple) {
  const auto* predicate = std::get_if<rdf::Term>(&triple.predicate);
  const auto* subject = std::get_if<Variable>(&triple.subject);
  const auto* object = std::get_if<Variable>(&triple.object);
  if (predicate == nullptr) return;
  if (predicate->value == rdf::vocabulary::rdf_type) {
    const auto* type = std::get_if<rdf::Term>(&triple.object);
    if (subject == nullptr || type == nullptr || !type->view().is_iri()) return;
    stated_types_.emplace_back(*subject, schema_.intern(type->value));
    terms_.insert(stated_types_.back().second);
    return;
  }
  const Schema::Role role{schema_.intern(predicate->value)};
  terms_.insert(role.property);
  if (subject != nullptr) arcs_.push_back({*subject, role, object});
  if (object != nullptr) arcs_.push_back({*object, role.reversed(), subject});
}

std::vector<std::string> QueryAnalysis::take_wanted() {
  std::vector<std::string> wanted;
  for (const Id term : schema_.reachable_from(terms_)) {
    if (asked_.size() < max_terms && asked_.insert(term).second) wanted.emplace_back(schema_.iri(term));
  }
  return wanted;
}

void QueryAnalysis::annotate() {
  for (const Arc& arc : arcs_) {
    for (const Schema::Role role : schema_.related_roles(arc.role, true)) {
      for (const Id domain : schema_.domains(role)) narrow(arc.from, schema_.named_classes(domain));
    }
  }
  for (const auto& [variable, type] : stated_types_) {
    if (schema_.describes(type)) narrow(variable, schema_.named_classes(type));
  }
  // Each round carries what is known of a node one step further, to its ancestors and its descendants.
  constexpr int rounds = 8;
  for (int round = 0; round < rounds; ++round) {
    for (const Arc& arc : arcs_) {
      const Ids neighbour = arc.to == nullptr ? Ids() : classes_[*arc.to].allowed;
      if (!neighbour.empty()) restrict_by_neighbour(arc, neighbour);
    }
  }
}

void QueryAnalysis::narrow(Variable variable, const Ids& classes) {
  Ids& allowed = classes_[variable].allowed;
  constexpr std::size_t too_many = 64;  // So wide an annotation says little, and is slow to narrow.
  if (allowed.size() > too_many || (!allowed.empty() && within(allowed, classes))) return;
  if (!classes.empty() && within(classes, allowed)) {
    allowed = classes;
    return;
  }
  Ids narrower;
  for (const Id one : allowed) {
    for (const Id other : classes) {
      if (above(one).contains(other))
        narrower.insert(one);
      else if (above(other).contains(one))
        narrower.insert(other);
      else if (!schema_.disjoint(one, other))
        narrower.insert({one, other});
    }
  }
  // Where the vocabulary contradicts the query, a resource of either class is let through.
  if (narrower.empty())
    allowed.insert(classes.begin(), classes.end());
  else
    allowed = std::move(narrower);
}

void QueryAnalysis::restrict_by_neighbour(const Arc& arc, const Ids& neighbour) {
  // "A university employs only professors."
  for (const auto& [holder, filler] : schema_.restrictions(arc.role.reversed())) {
    if (within(neighbour, {holder})) narrow(arc.from, schema_.named_classes(filler));
  }
  // "A manager works only for companies."
  for (const auto& [holder, filler] : schema_.restrictions(arc.role)) {
    const Ids fillers = schema_.named_classes(filler);
    if (!fillers.empty() && !overlap(fillers, neighbour)) classes_[arc.from].excluded.insert(holder);
  }
  // "Universities employ professors": the vocabulary has a narrower role for just this kind of neighbour.
  const std::set<Schema::Role> implied = schema_.related_roles(arc.role, true);
  Ids general, special;
  for (const Schema::Role role : implied) {
    for (const Id range : schema_.domains(role.reversed())) general.merge(schema_.named_classes(range));
  }
  for (const Schema::Role role : schema_.related_roles(arc.role, false)) {
    if (implied.contains(role)) continue;
    for (const Id range : schema_.domains(role.reversed())) {
      const Ids kinds = schema_.named_classes(range);
      if (general.empty() || within(general, kinds) || !within(neighbour, kinds)) continue;
      for (const Id domain : schema_.domains(role)) special.merge(schema_.named_classes(domain));
    }
  }
  narrow(arc.from, special);
}

std::vector<Annotation> QueryAnalysis::annotations() const {
  const auto name = [this](const sparql::Node& node) { return to_text(node, query_, sparql::Iris::prefixed); };
  std::vector<Annotation> annotations;
  for (const auto& [variable, classes] : classes_) {
    Annotation annotation{name(variable)};
    for (const Id type : classes.allowed) annotation.classes.push_back(name(rdf::Term::iri(schema_.iri(type))));
    for (const Id type : schema_.named_below(classes.excluded)) {
      annotation.classes.push_back("not " + name(rdf::Term::iri(schema_.iri(type))));
    }
    if (!annotation.classes.empty()) annotations.push_back(std::move(annotation));
  }
  return annotations;
}

bool QueryAnalysis::rules_out(Variable variable, std::span<const std::string_view> types) const {
  const auto classes = classes_.find(variable);
  if (classes == classes_.end()) return false;
  Ids known;
  for (const std::string_view type : types) {
    if (rdf::vocabulary::is_built_in(type)) continue;
    const Id id = schema_.find(type);
    if (id == rdf::no_term || !schema_.describes(id)) return false;
    known.insert(id);
  }
  const auto& [allowed, excluded] = classes->second;
  if (known.empty()) return false;
  return (!allowed.empty() && !overlap(known, allowed)) || within(known, excluded);
}

const Schema::Ids& QueryAnalysis::above(Id type) const {
  const auto [entry, is_new] = superclasses_.try_emplace(type);
  if (is_new) entry->second = schema_.superclasses(type);
  return entry->second;
}

bool QueryAnalysis::within(const Ids& classes, const Ids& others) const {
  return std::ranges::all_of(classes, [&](Id type) {
    return std::ranges::any_of(others, [&](Id other) { return above(type).contains(other); });
  });
}

bool QueryAnalysis::overlap(const Ids& classes, const Ids& others) const {
  return std::ranges::any_of(classes, [&](Id type) { return within({type}, others); }) ||
         std::ranges::any_of(others, [&](Id other) { return within({other}, classes); });
}

}  // namespace wend::planner
