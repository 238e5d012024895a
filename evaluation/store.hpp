#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "rdf/dictionary.hpp"
#include "rdf/graph.hpp"
#include "rdf/packed_terms.hpp"
#include "sparql/algebra.hpp"

namespace wend::evaluation {

/// All that one query has read. It only grows, and may grow at any time while the evaluation is not advancing.
struct Store {
  rdf::Dictionary dictionary;
  rdf::Graph triples;                ///< The default graph.
  rdf::Graph quads{rdf::quad_mask};  ///< The named graphs.
  rdf::Graph names{0b0001};          ///< Their names, each in the first place of a quad.

  /// The named graphs together with those that fetched documents name inside themselves.
  struct AllGraphs {
    rdf::Graph quads, names;
  };
  std::optional<AllGraphs> all_graphs;  ///< Kept only once a query has asked for them.
  AllGraphs& with_nested_graphs() { return all_graphs ? *all_graphs : all_graphs.emplace(AllGraphs{quads, names}); }
  /// The triple terms in them, nested ones too: the three parts of each, and then the term itself.
  rdf::Graph triple_terms{rdf::quad_mask};

  /// The ids of the pattern's constants, and `no_term` for its variables. None if one of them was never seen.
  [[nodiscard]] std::optional<rdf::Quad> constants_in(const sparql::Triple& pattern) const;
  /// How many triples, of any graph, have the constants of the pattern. It counts no further than planning needs.
  [[nodiscard]] double count(const sparql::Triple& pattern) const;
};

/// Adds one document to a store, keeping its blank nodes apart from those of all others.
class Loader {
 public:
  /// The triples go to the default graph if `to_default`, and to the named graph `name` unless that is `no_term`.
  explicit Loader(Store& store, bool to_default = true, rdf::TermId name = rdf::no_term);

  /// Has the further triples of the document go elsewhere.
  void direct(bool to_default, rdf::TermId name);
  void add(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object);
  void add(const rdf::PackedTerms& triples);
  /// Puts the triples from each of `starts` on in the nested graph with the name of the same index, if that is bound.
  void add_nested(const rdf::PackedTerms& triples, const rdf::PackedTerms& names,
                  std::span<const std::uint32_t> starts);
  /// For a term of the document that is in no triple, as in an endpoint's answer.
  rdf::TermId intern(rdf::TermView term) { return id_of(term, last_[2]); }

 private:
  /// The IRI that a place of the triple had last, and is likely to have again.
  struct Recent {
    std::string_view iri;
    rdf::TermId id = rdf::no_term;
  };

  void insert(const rdf::Quad& triple);
  rdf::TermId id_of(rdf::TermView term, Recent& last);
  rdf::TermId id_of_triple_term(rdf::TermView term);

  Store& store_;
  bool to_default_ = true;
  rdf::TermId name_ = rdf::no_term;
  std::array<Recent, 3> last_;
  boost::unordered_flat_map<std::string, rdf::TermId> blanks_;
};

}  // namespace wend::evaluation
