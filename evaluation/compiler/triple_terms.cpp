#include <vector>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/match_triple_term.hpp"
#include "evaluation/operators/scan.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {
namespace {

/// The triple pattern that the operand of a TripleTermPattern is. Null if it is a path.
const sparql::Triple* lone_triple(const sparql::Pattern& pattern) {
  const bool is_wrapper = pattern.as<sparql::Sourced>() != nullptr || pattern.as<sparql::Filter>() != nullptr ||
                          pattern.as<sparql::Join>() != nullptr;
  return is_wrapper && pattern.operands.size() == 1 ? lone_triple(pattern.operands.front())
                                                    : pattern.as<sparql::Triple>();
}

}  // namespace

/// Compiles all triple terms of one triple pattern together, so that none waits for a match before another has asked
/// for its documents.
void Compiler::compile_form(const sparql::TripleTermPattern& /*innermost*/, const sparql::Pattern& pattern,
                            Flow& flow) {
  std::vector<const sparql::TripleTermPattern*> terms;  // The outer ones first.
  const sparql::Pattern* operand = &pattern;
  for (; operand->as<sparql::TripleTermPattern>() != nullptr; operand = &operand->operands.front()) {
    terms.insert(terms.begin(), operand->as<sparql::TripleTermPattern>());
  }
  const sparql::Triple* triple = lone_triple(*operand);
  const Place subject = triple != nullptr ? place_of(triple->subject) : Place{};
  const bool hangs_on_subject = triple != nullptr && (!subject.is_slot() || flow.sure.contains(subject.slot));
  std::vector<std::optional<NodeId>> hung_on;
  for (const sparql::TripleTermPattern* term : terms) {
    hung_on.push_back(hangs_on_subject ? std::nullopt : dereference(term->subject, &term->object, false, flow));
    explainer_.add(*term, {scope_.within, hung_on.back(), scope_.obstacle});
  }

  // A row that waits at the index must not be one that the triple pattern would have sent a request for.
  const bool is_adrift = subject.is_slot() && !flow.maybe.contains(subject.slot);
  const bool had_unknown_bindings = has_unknown_bindings_;
  if (is_adrift && (options_.sealed || !planner::asks_endpoints(*operand))) find_triple_terms(*terms.front(), flow);
  this->pattern(*operand, flow);
  has_unknown_bindings_ = had_unknown_bindings;

  for (std::size_t i = 0; i < terms.size(); ++i) {
    const std::array parts{place_of(terms[i]->subject), place_of(terms[i]->predicate), place_of(terms[i]->object)};
    append<MatchTripleTerm>(flow, slot_of(terms[i]->term), parts);
    for (const Place& part : parts) {
      if (part.is_slot()) bind(flow, use(part.slot), true);
    }
    lookups_.add_scan({parts.begin(), parts.end()}, hung_on[i], flow.tail, liveness_.now());
  }
}

void Compiler::find_triple_terms(const sparql::TripleTermPattern& term, Flow& flow) {
  const std::vector places{place_of(term.subject), place_of(term.predicate), place_of(term.object),
                           place_of(term.term)};
  const auto is_known = [&](Place place) { return !place.is_slot() || flow.maybe.contains(place.slot); };
  if (!is_known(places[0]) && !is_known(places[2])) return;
  // The flow is not told of the slots that this binds, so nothing is looked up for a term that no triple may have.
  append<Scan>(flow, environment_.store.triple_terms, places, options_.sealed);
  has_unknown_bindings_ = true;
}

}  // namespace wend::evaluation
