#include <algorithm>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/memo.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {

void Compiler::memoized(const sparql::Pattern& whole, bool gives_rows, Flow& flow,
                        const std::function<void(Flow&)>& compile) {
  // A pruner must see each row at each look-up, and an endpoint's operators have a state of their own.
  const bool is_watched = !options_.sealed && options_.observed && scope_.is_prunable() && gives_rows;
  if (flow.maybe.empty() || is_watched || paths_entered_ > 0 || !is_deterministic(whole) ||
      planner::asks_endpoints(whole)) {
    return compile(flow);
  }
  const Slot tag = options_.sealed ? 0 : new_slot();
  Flow chain = branch_of(flow);
  Memo* memo = nullptr;
  if (options_.sealed) {
    memo = &append<SealedMemo>(flow, *chain.tail);
  } else {
    auto& open = append<OpenMemo>(flow, *chain.tail, tag);
    if (!gives_rows) open.expect_no_results();
    memo = &open;
  }
  const Liveness::Point start = liveness_.now();
  const Place graph = scope_.graph;
  compile(chain);
  if (options_.sealed || gives_rows) append<Sink>(chain, [memo](Row row) { return memo->collect(row); });

  SlotSet used = liveness_.used_since(start);
  if (graph.is_slot()) used.insert(graph.slot);
  Memo::Shape shape{.key = {standing}, .result = {standing}};
  for (const Slot slot : flow.maybe) {
    if (used.contains(slot)) shape.key.push_back(slot);
  }
  for (const Slot slot : chain.maybe) {
    if (!flow.maybe.contains(slot) || (used.contains(slot) && !flow.sure.contains(slot))) shape.result.push_back(slot);
  }
  // Rows that agree in every slot are too rare to look for.
  if (shape.key.size() <= flow.maybe.size()) {
    memo->remember_by(std::move(shape));
    if (tag != 0 && gives_rows) use(tag);
  }
  chain.tail = memo;
  flow = std::move(chain);
}

void Compiler::memoized_if_composite(const sparql::Pattern& pattern, Flow& flow) {
  if (pattern.operands.empty()) return this->pattern(pattern, flow);
  memoized(pattern, true, flow, [&](Flow& chain) { this->pattern(pattern, chain); });
}

void Compiler::filtered_join(const sparql::Pattern& filter, std::size_t first, Flow& flow) {
  constexpr std::size_t most_memos = 3;
  const std::vector<sparql::Pattern>& operands = filter.operands.front().operands;
  for (std::size_t next = first; next < operands.size();) {
    memoized_if_composite(operands[next++], flow);
    if (next < operands.size() && operands.size() - next <= most_memos) {
      return memoized(filter, true, flow, [&](Flow& chain) { filtered_join(filter, next, chain); });
    }
  }
  for (const sparql::Expression& expression : filter.as<sparql::Filter>()->conditions) condition(expression, flow);
}

}  // namespace wend::evaluation
