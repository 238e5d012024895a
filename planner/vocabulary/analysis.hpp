#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "planner/explanation.hpp"
#include "planner/vocabulary/schema.hpp"
#include "sparql/algebra.hpp"

namespace wend::planner {

/// Algorithm 1 of Reddy and Kumar: reads the vocabularies of a query, and annotates its nodes with classes. RDFS is
/// open-world, so an annotation is evidence and not proof.
class QueryAnalysis {
 public:
  /// No more terms than these are looked up.
  static constexpr std::size_t max_terms = 200;

  /// The query must outlive it.
  explicit QueryAnalysis(const sparql::Query& query);

  /// The predicates and classes to look up that were not given before. More may follow after each `read`.
  std::vector<std::string> take_wanted();
  void read(const rdf::PackedTerms& triples) { schema_.add(triples); }
  /// With what has been read.
  void annotate();

  [[nodiscard]] std::vector<Annotation> annotations() const;
  /// Whether a resource with just these types does not fit the variable. One with no type, or with a type that the
  /// vocabularies do not know, fits.
  [[nodiscard]] bool rules_out(sparql::Variable variable, std::span<const std::string_view> types) const;

 private:
  using Id = Schema::Id;
  using Ids = Schema::Ids;
  /// A pattern that every solution matches, seen from one of its variables.
  struct Arc {
    sparql::Variable from{};
    Schema::Role role;
    const sparql::Variable* to = nullptr;
  };
  struct Classes {
    Ids allowed;   ///< It is in one of these. None: it may be anything.
    Ids excluded;  ///< It is in none of these.
  };

  void collect(const sparql::Pattern& pattern);
  void collect(const sparql::Triple& triple);
  void narrow(sparql::Variable variable, const Ids& classes);
  void restrict_by_neighbour(const Arc& arc, const Ids& neighbour);
  [[nodiscard]] const Ids& above(Id type) const;
  [[nodiscard]] bool within(const Ids& classes, const Ids& others) const;
  [[nodiscard]] bool overlap(const Ids& classes, const Ids& others) const;

  const sparql::Query& query_;
  Schema schema_;
  Ids terms_, asked_;
  std::vector<Arc> arcs_;
  std::vector<std::pair<sparql::Variable, Id>> stated_types_;
  std::map<sparql::Variable, Classes> classes_;
  mutable std::map<Id, Ids> superclasses_;
};

}  // namespace wend::planner
