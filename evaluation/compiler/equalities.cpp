#include <algorithm>
#include "evaluation/compiler/compiler.hpp"

#include "evaluation/operators/fork.hpp"
#include "evaluation/operators/gate.hpp"
#include "evaluation/operators/hash_join.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "planner/independent_parts.hpp"

namespace wend::evaluation {

bool Compiler::join_by_equality(const sparql::Pattern& filter, Flow& flow) {
  // A listener that prunes follows each row through all the patterns before it.
  if (options_.observed || scope_.graph.is_slot()) return false;
  const std::vector<planner::Step> steps = planner::steps_of_equality_join(filter);
  if (steps.empty() || has_binding(flow, mentioned(filter))) return false;

  const Slot tag = new_slot();
  append<Tag>(flow, tag);
  Fork& fork = append<Fork>(flow);
  std::vector<Flow> after;  // Each step.
  for (const planner::Step& step : steps) {
    Flow part = step.inputs.empty() ? branch_of(flow) : std::move(after[step.inputs.front()]);
    if (step.inputs.empty()) fork.add(*part.tail);
    for (std::size_t i = 1; i < step.inputs.size(); ++i) {
      pair_up(part, std::move(after[step.inputs[i]]), tag, step.equates_inputs ? step.condition : nullptr);
    }
    // In a single chain, nothing would be looked up for this step until the one before it had a solution.
    if (options_.listener != nullptr && !options_.sealed && !after.empty() &&
        std::ranges::count(step.inputs, after.size() - 1) == 0) {
      Flow signal = side_branch(after.back());
      append<Sink>(signal, [&gate = append<Gate>(part)](Row) { return gate.open(); });
    }
    if (step.pattern != nullptr) pattern(*step.pattern, part);
    if (step.condition != nullptr) condition(*step.condition, part);
    after.push_back(std::move(part));
  }
  flow = std::move(after.back());
  return true;
}

void Compiler::pair_up(Flow& first, Flow second, Slot tag, const sparql::Expression* equality) {
  HashJoin::Keys keys;
  if (equality != nullptr && is_settled(*equality)) {
    keys = {{formula(equality->arguments[0], first), formula(equality->arguments[1], second)}};
  }
  HashJoin& join = append<HashJoin>(first, use(tag), std::move(keys), options_.sealed);
  append<Sink>(second, [&join](Row row) { return join.push_second(row); });
  for (SlotSet Flow::* known : {&Flow::maybe, &Flow::sure, &Flow::grounded, &Flow::fetched}) {
    (first.*known).merge(second.*known);
  }
  first.passed.insert(first.passed.end(), second.passed.begin(), second.passed.end());
}

}  // namespace wend::evaluation
