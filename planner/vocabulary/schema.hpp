#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>
#include "rdf/dictionary.hpp"
#include "rdf/graph.hpp"
#include "rdf/packed_terms.hpp"

namespace wend::planner {

/// What the vocabularies that were read say of classes and properties. It may be cyclic or contradict itself.
class Schema {
 public:
  using Id = rdf::TermId;
  using Ids = std::set<Id>;
  /// Further statements are ignored.
  static constexpr std::size_t max_statements = 500'000;
  /// No walk through a hierarchy or a list visits more terms.
  static constexpr std::size_t max_walk = 2000;

  /// A property, read forwards or backwards.
  struct Role {
    Id property = rdf::no_term;
    bool inverse = false;
    [[nodiscard]] Role reversed() const { return {property, !inverse}; }
    auto operator<=>(const Role&) const = default;
  };
  /// Members of `holder` have the role only to members of `filler`.
  struct Restriction {
    Id holder = rdf::no_term, filler = rdf::no_term;
  };

  Schema();
  /// Keeps the statements of one document that are about classes and properties.
  void add(const rdf::PackedTerms& triples);
  Id intern(std::string_view iri) { return terms_.intern(rdf::TermView::iri(iri)); }
  [[nodiscard]] Id find(std::string_view iri) const { return terms_.find(rdf::TermView::iri(iri)); }
  [[nodiscard]] std::string_view iri(Id id) const { return terms_[id].value; }

  /// These terms, and the named ones that their definitions lead to.
  [[nodiscard]] std::vector<Id> reachable_from(const Ids& terms) const;
  [[nodiscard]] bool describes(Id type) const { return graph_.contains({type}); }
  /// The class itself, and all that include it.
  [[nodiscard]] Ids superclasses(Id type) const;
  /// The named classes that are declared to lie within one of these.
  [[nodiscard]] Ids named_below(const Ids& expressions) const;
  [[nodiscard]] bool disjoint(Id one, Id other) const;
  /// The named classes of which a class expression is the union, or within whose union it lies. None if it is unknown.
  [[nodiscard]] Ids named_classes(Id expression) const;

  /// The role itself and, through mappings and inverses too, those that it implies, or else those that imply it.
  [[nodiscard]] std::set<Role> related_roles(Role role, bool implied) const;
  /// The class expressions declared for what the role starts from.
  [[nodiscard]] Ids domains(Role role) const;
  [[nodiscard]] std::vector<Restriction> restrictions(Role role) const;

 private:
  [[nodiscard]] Ids objects(Id subject, Id predicate) const;
  [[nodiscard]] Ids subjects(Id predicate, Id object) const;
  [[nodiscard]] Ids members(Id expression, Id connective) const;
  /// The class expressions that list this one.
  [[nodiscard]] Ids unions_with(Id type) const;

  rdf::Dictionary terms_;
  rdf::Graph graph_;
  Id type_, first_, rest_, domain_, range_, subclass_of_, subproperty_of_, inverse_of_, union_of_, intersection_of_,
      all_values_from_, on_property_, disjoint_with_, equivalent_class_, equivalent_property_;
};

}  // namespace wend::planner
