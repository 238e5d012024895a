#include "planner/federation/estimates.hpp"

namespace wend::planner {
namespace {

// Guesses at the matches in a dataset without statistics.
constexpr double for_subject = 2;
constexpr double for_literal = 5;
constexpr double for_object = 50;
constexpr double for_class = 1e4;
constexpr double for_predicate = 1e5;
constexpr double for_nothing = 1e7;

Counts counts_for(const Dataset& dataset, const rules::Selected& pattern) {
  if (!pattern.predicate.bound()) return dataset.counts;
  const auto partition = dataset.properties.find(std::string(pattern.predicate.value));
  return partition == dataset.properties.end() ? Counts{} : partition->second;
}

double estimate_in(const Dataset& dataset, const rules::Selected& pattern) {
  const Counts counts = counts_for(dataset, pattern);
  const auto stated = static_cast<double>(stated_matches(dataset, pattern));
  const auto each = [&](std::uint64_t distinct, double guess) {
    return stated > 0 && distinct > 0 ? stated / static_cast<double>(distinct) : guess;
  };
  if (pattern.subject.bound()) return pattern.object.bound() ? 1 : each(counts.subjects, for_subject);
  if (pattern.names_a_class()) return stated > 0 ? stated : for_class;
  if (pattern.object.bound()) return each(counts.objects, pattern.object.is_literal() ? for_literal : for_object);
  return each(1, pattern.predicate.bound() ? for_predicate : for_nothing);
}

}  // namespace

std::uint64_t stated_matches(const Dataset& dataset, const rules::Selected& pattern) {
  if (!pattern.names_a_class()) return counts_for(dataset, pattern).triples;
  const auto partition = dataset.classes.find(std::string(pattern.object.value));
  return partition == dataset.classes.end() ? 0 : partition->second;
}

double estimate_matches(const VoidStore& store, const rules::Selected& pattern) {
  double matches = 0;
  for (const DatasetId id : members(pattern.datasets)) matches += estimate_in(store[id], pattern);
  return matches;
}

}  // namespace wend::planner
