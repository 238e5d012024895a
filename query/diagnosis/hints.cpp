#include "query/diagnosis/hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <string>

#include "base/checkpoint.hpp"
#include "query/diagnosis/matches.hpp"
#include "query/diagnosis/resemblance.hpp"
#include "web/url.hpp"

namespace wend::query {
namespace {

using Terms = boost::unordered_flat_set<rdf::TermId>;

/// The most distinct terms, or combinations of terms, that one search for a hint looks at.
constexpr std::size_t max_candidates = 200'000;

std::array<const sparql::Node*, 3> places_of(const sparql::Triple& pattern) {
  return {&pattern.subject, &pattern.predicate, &pattern.object};
}

/// Hints at terms of the data that resemble a constant of the pattern.
void add_constant_hints(const sparql::Triple& pattern, bool has_matches, const Environment& environment,
                        std::vector<protocol::Hint>& hints) {
  ConstantPattern constants;
  rdf::Mask compared = 0;
  for (std::size_t place = 0; place < 3; ++place) {
    const auto* term = std::get_if<rdf::Term>(places_of(pattern)[place]);
    if (term == nullptr) continue;
    constants[place] = *term;
    compared |= static_cast<rdf::Mask>(1U << place);
  }

  NearMisses misses = environment.observations.near_misses;
  const rdf::Dictionary& terms = environment.store.dictionary;
  boost::unordered_flat_set<rdf::Quad, rdf::IdsHash> seen;
  for_each_triple(environment.store, [&](const rdf::Quad& triple) {
    checkpoint();
    if (seen.insert(rdf::masked(triple, compared)).second) {
      misses.compare(constants, {terms[triple[0]], terms[triple[1]], terms[triple[2]]}, "");
    }
    return seen.size() < max_candidates;
  });

  for (const protocol::NearMiss& miss : misses.all()) {
    const auto how = static_cast<Resemblance>(miss.resemblance);
    const auto is_wanted = [&](const rdf::Term& term) { return rdf::to_ntriples(term.view()) == miss.wanted; };
    // A name that has matches is not misspelled, though another publisher may spell it differently.
    if (std::ranges::none_of(constants, is_wanted) || (has_matches && how >= Resemblance::fragment)) continue;
    const auto [kind, difference] = words_for(how);
    hints.push_back({std::string(kind), fmt::format("the query has {}, but {} has {}: {}", miss.wanted,
                                                    miss.url.empty() ? "the data" : miss.url, miss.found, difference)});
  }
}

/// Adds the values that the variable takes in the matches of a triple pattern, or in the rows of VALUES.
void add_values(sparql::Variable variable, const sparql::Pattern& pattern, const evaluation::Store& store,
                Terms& values) {
  if (const auto* table = pattern.as<sparql::Values>()) {
    const auto column = std::ranges::find(table->variables, variable);
    if (column == table->variables.end()) return;
    for (const auto& row : table->rows)
      values.insert(store.dictionary.find(row[column - table->variables.begin()].view()));
    values.erase(rdf::no_term);
    return;
  }
  const auto* triple = pattern.as<sparql::Triple>();
  const auto constants = triple == nullptr ? std::nullopt : store.constants_in(*triple);
  for (std::size_t place = 0; constants && place < 3; ++place) {
    const auto* own = std::get_if<sparql::Variable>(places_of(*triple)[place]);
    if (own == nullptr || *own != variable) continue;
    for_each_triple(store, [&](const rdf::Quad& match) {
      checkpoint();
      if (rdf::fits(match, *constants)) values.insert(match[place]);
      return values.size() < max_candidates;
    });
  }
}

Terms values_in(sparql::Variable variable, std::span<const evaluation::StepCount> steps,
                const evaluation::Store& store) {
  Terms values;
  for (const evaluation::StepCount& step : steps) add_values(variable, *step.pattern, store, values);
  return values;
}

/// Hints at a join that fails on spelling: a value of the variable resembles one that the pattern has for it.
void add_join_hint(sparql::Variable variable, const sparql::Triple& pattern,
                   std::span<const evaluation::StepCount> earlier, const Environment& environment,
                   std::vector<protocol::Hint>& hints) {
  const rdf::Dictionary& terms = environment.store.dictionary;
  Terms offered;
  add_values(variable, {pattern}, environment.store, offered);
  boost::unordered_flat_map<std::string, rdf::TermId> unjoined;
  for (const rdf::TermId id : values_in(variable, earlier, environment.store)) {
    checkpoint();
    if (!offered.contains(id)) unjoined.emplace(spelling_key(terms[id].value), id);
  }
  for (const rdf::TermId id : offered) {
    checkpoint();
    const std::string_view text = terms[id].value;
    auto twin = unjoined.find(spelling_key(text));
    if (twin == unjoined.end()) twin = unjoined.find(spelling_key(text.substr(0, text.find('#'))));
    const auto how = twin == unjoined.end() ? std::nullopt : resemblance(terms[twin->second], terms[id], false);
    if (!how) continue;
    const auto [kind, difference] = words_for(*how);
    hints.push_back(
        {std::string(kind),
         fmt::format("?{} is bound to {}, but the pattern matches {}: {}", environment.query.name_of(variable),
                     rdf::to_ntriples(terms[twin->second]), rdf::to_ntriples(terms[id]), difference)});
    return;
  }
}

/// Hints at `--reach plan`, if the pattern's subject is on the web and the local files say nothing about it.
void add_link_hint(const sparql::Triple& pattern, std::span<const evaluation::StepCount> steps,
                   const Environment& environment, std::vector<protocol::Hint>& hints) {
  const evaluation::Store& store = environment.store;
  const auto* variable = std::get_if<sparql::Variable>(&pattern.subject);
  Terms undescribed = variable != nullptr ? values_in(*variable, steps, store)
                                          : Terms{store.dictionary.find(std::get<rdf::Term>(pattern.subject).view())};
  for_each_triple(store, [&](const rdf::Quad& triple) {
    checkpoint();
    undescribed.erase(triple[0]);
    return !undescribed.empty();
  });
  for (const rdf::TermId id : undescribed) {
    const rdf::TermView subject = store.dictionary[id];
    if (!subject.is_iri() || !web::url_of(subject.value)) continue;
    hints.push_back(
        {"not_followed", fmt::format("the local data says nothing about {}, and its links are not followed; "
                                     "--reach plan looks them up",
                                     rdf::to_ntriples(subject))});
    return;
  }
}

}  // namespace

std::vector<protocol::Hint> hints_for(const sparql::Triple& pattern, bool has_matches,
                                      std::span<const evaluation::StepCount> steps, std::size_t index,
                                      bool ignores_links, const Environment& environment) {
  std::vector<protocol::Hint> hints;
  add_constant_hints(pattern, has_matches, environment, hints);
  for (const sparql::Node* node : places_of(pattern)) {
    const auto* variable = std::get_if<sparql::Variable>(node);
    if (variable != nullptr && has_matches) add_join_hint(*variable, pattern, steps.first(index), environment, hints);
  }
  if (ignores_links) add_link_hint(pattern, steps, environment, hints);
  return hints;
}

}  // namespace wend::query
