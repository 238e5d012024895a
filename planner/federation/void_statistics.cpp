#include "planner/federation/void_statistics.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_map>

#include "rdf/dictionary.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

/// Means the same to RE2 and to SPARQL's REPLACE.
constexpr const char* stem_expression = "^([^:/#]*:(//[^/#]*/?|[A-Za-z]+:)?([^/#0-9][^/#]*[/#]){0,3})";

std::string stem_of(std::string_view iri) {
  static const RE2 expression(stem_expression);
  std::string stem;
  RE2::PartialMatch({iri.data(), iri.size()}, expression, &stem);
  return stem;
}

std::uint64_t number_in(rdf::TermView literal) {
  std::uint64_t number = 0;
  std::from_chars(literal.value.begin(), literal.value.end(), number);
  return number;
}

using IdTriple = std::array<rdf::TermId, 3>;

Counts count_triples(std::span<const IdTriple> triples) {
  const auto distinct = [&](std::size_t place) {
    std::vector<rdf::TermId> ids;
    ids.reserve(triples.size());
    for (const IdTriple& triple : triples) ids.push_back(triple[place]);
    std::ranges::sort(ids);
    return ids.size() - std::ranges::unique(ids).size();
  };
  return {triples.size(), distinct(1), distinct(2)};
}

}  // namespace

struct VoidStatisticsBuilder::State {
  rdf::Dictionary terms;
  std::vector<IdTriple> triples;  ///< Predicate, subject and object.
};

VoidStatisticsBuilder::VoidStatisticsBuilder() : state_(std::make_unique<State>()) {}
VoidStatisticsBuilder::~VoidStatisticsBuilder() = default;

void VoidStatisticsBuilder::add(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
  rdf::Dictionary& terms = state_->terms;
  state_->triples.push_back({terms.intern(predicate), terms.intern(subject), terms.intern(object)});
}

VoidStatistics VoidStatisticsBuilder::statistics() const {
  const rdf::Dictionary& terms = state_->terms;
  std::vector<IdTriple>& triples = state_->triples;
  std::ranges::sort(triples);
  triples.erase(std::ranges::unique(triples).begin(), triples.end());

  VoidStatistics statistics{count_triples(triples)};
  std::vector<bool> is_subject(terms.size());
  for (auto first = triples.begin(); first != triples.end();) {
    const std::span<const IdTriple> partition(
        first, std::find_if(first, triples.end(), [&](const IdTriple& triple) { return triple[0] != (*first)[0]; }));
    const std::string predicate(terms[partition.front()[0]].value);
    statistics.properties[predicate] = count_triples(partition);
    std::unordered_map<rdf::TermId, std::uint64_t> uses;
    for (const IdTriple& triple : partition) {
      is_subject[triple[1]] = true;
      if (terms.is_iri(triple[2])) ++uses[triple[2]];
    }
    for (const auto& [object, count] : uses) {
      statistics.links[{predicate, stem_of(terms[object].value)}] += count;
      if (predicate == rdf::vocabulary::rdf_type) statistics.classes[std::string(terms[object].value)] = count;
    }
    first += std::ssize(partition);
  }
  for (rdf::TermId id = 0; id < terms.size(); ++id) {
    if (is_subject[id] && terms.is_iri(id)) statistics.subject_stems.insert(stem_of(terms[id].value));
  }
  return statistics;
}

std::vector<StatisticsQuery> statistics_queries() {
  using Row = std::span<const rdf::TermView>;
  const std::string counts =
      "(COUNT(*) AS ?triples) (COUNT(DISTINCT ?s) AS ?subjects) (COUNT(DISTINCT ?o) AS ?objects)";
  const auto stem = [](const std::string& variable) {
    return "FILTER(isIRI(" + variable + ")) BIND(REPLACE(STR(" + variable + "), \"" + stem_expression +
           ".*$\", \"$1\") AS ?stem)";
  };
  return {
      {"SELECT " + counts + " { ?s ?p ?o }", "?triples ?subjects ?objects",
       [](VoidStatistics& statistics, Row row) {
         statistics.counts = {number_in(row[0]), number_in(row[1]), number_in(row[2])};
       }},
      {"SELECT ?p " + counts + " { ?s ?p ?o } GROUP BY ?p", "?p ?triples ?subjects ?objects",
       [](VoidStatistics& statistics, Row row) {
         statistics.properties[std::string(row[0].value)] = {number_in(row[1]), number_in(row[2]), number_in(row[3])};
       }},
      {"SELECT ?o (COUNT(DISTINCT ?s) AS ?subjects) { ?s a ?o FILTER(isIRI(?o)) } GROUP BY ?o", "?o ?subjects",
       [](VoidStatistics& statistics, Row row) { statistics.classes[std::string(row[0].value)] = number_in(row[1]); }},
      // REPLACE is slow, so it runs once for each subject.
      {"SELECT DISTINCT ?stem { { SELECT ?s { ?s ?p ?o } GROUP BY ?s } " + stem("?s") + " }", "?stem",
       [](VoidStatistics& statistics, Row row) { statistics.subject_stems.emplace(row[0].value); }},
      {"SELECT ?p ?stem (COUNT(*) AS ?triples) { ?s ?p ?o " + stem("?o") + " } GROUP BY ?p ?stem", "?p ?stem ?triples",
       [](VoidStatistics& statistics, Row row) {
         statistics.links[{std::string(row[0].value), std::string(row[1].value)}] = number_in(row[2]);
       }},
  };
}

}  // namespace wend::planner
