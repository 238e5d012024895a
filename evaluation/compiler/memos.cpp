#include <algorithm>
#include <tuple>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/hash_join.hpp"
#include "evaluation/operators/memo.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "planner/equality_joins.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {

bool Compiler::may_memoize(bool gives_rows, const Flow& flow) const {
  // A pruner must see each row at each look-up.
  const bool is_watched = !options_.sealed && options_.observed && scope_.is_prunable() && gives_rows;
  // Each Memo within another makes the stack deeper, and has a copy of the flow.
  constexpr unsigned deepest_memo = 48;
  return !flow.maybe.empty() && !is_watched && paths_entered_ == 0 && !has_unknown_bindings_ &&
         memos_entered_ < deepest_memo;
}

Memo* Compiler::memoized(bool is_deterministic, bool gives_rows, Flow& flow, const Compile& compile,
                         std::vector<Memo::Probe> probes) {
  if (!is_deterministic || !may_memoize(gives_rows, flow)) {
    as_run(flow, compile);
    return nullptr;
  }
  const Slot tag = options_.sealed ? 0 : new_slot();
  Flow chain = branch_of(flow);
  Memo* memo = nullptr;
  SealedMemo* sealed = nullptr;
  if (options_.sealed) {
    memo = sealed = &append<SealedMemo>(flow, *chain.tail, scope_.set.run);
  } else {
    auto& open = append<OpenMemo>(flow, *chain.tail, tag);
    if (!gives_rows) open.expect_no_results();
    memo = &open;
  }
  const Liveness::Point start = liveness_.now();
  const Place graph = scope_.graph;
  ++memos_entered_;
  Run* const run = as_run(chain, compile);
  if (sealed != nullptr) sealed->set_inner_run(run);
  --memos_entered_;
  if (gives_rows) append<Sink>(chain, [memo](Row row) { return memo->collect(row); });

  SlotSet used = liveness_.used_since(start);
  if (graph.is_slot()) used.insert(graph.slot);
  Memo::Shape shape{.key = {standing}, .result = {standing}, .probes = std::move(probes)};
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
  return memo;
}

void Compiler::memoized_if_composite(const sparql::Pattern& pattern, Flow& flow) {
  if (pattern.operands.empty()) return this->pattern(pattern, flow);
  memoized(is_deterministic(pattern), true, flow, [&](Flow& chain) { this->pattern(pattern, chain); });
}

bool Compiler::compiled_with_hidden(const sparql::Pattern& pattern, const sparql::Variables& variables, Flow& flow) {
  std::vector<std::tuple<sparql::Variable, Slot, Slot>> hidden;
  std::vector<Memo::Probe> probes;
  for (const sparql::Variable variable : to_hide(flow, variables, pattern.operands.front())) {
    const Slot inner = new_slot();
    const Slot outer = std::exchange(scope_.slots[variable], inner);
    hidden.emplace_back(variable, outer, inner);
    probes.push_back({[outer](Row row) { return row[outer]; }, [inner](Row row) { return row[inner]; }});
  }
  if (hidden.empty()) return false;
  const auto compile = [&](Flow& chain) {
    std::visit([&](const auto& form) { compile_form(form, pattern, chain); }, pattern.form);
  };
  if (may_memoize(true, flow)) {
    memoized(is_deterministic(pattern), true, flow, compile, std::move(probes));
  } else {
    compile(flow);
  }
  for (const auto& [variable, outer, inner] : hidden) {
    unify(flow, inner, outer);
    scope_.slots[variable] = outer;
  }
  return true;
}

std::vector<Memo::Probe> Compiler::equality_probes(const sparql::Expression& condition, JoinSteps steps, Flow& flow) {
  if (!planner::is_equality_of_variables(condition)) return {};
  // An open pass may not know the values of a subquery or of an EXISTS, and then does not apply the condition.
  const auto is_settled_pattern = [](const JoinStep& step) {
    return step.pattern == nullptr ||
           !(planner::uses<sparql::Select>(*step.pattern) || calls(*step.pattern, sparql::Function::exists));
  };
  if (!options_.sealed && !(unsettled_.empty() && std::ranges::all_of(steps, is_settled_pattern))) return {};
  const auto reads_rows = [&](const sparql::Expression& side) {
    return std::ranges::all_of(mentioned(side), [&](sparql::Variable variable) { return is_sure(flow, variable); });
  };
  const auto hash_of = [&](const sparql::Expression& side) {
    return [value = formula(side, flow), &terms = environment_.store.dictionary](Row row) mutable {
      const TermId id = value.value(row);
      const std::size_t hash = id == no_term ? 0 : equality_hash(terms[id]);
      return std::max(static_cast<TermId>(hash), no_term + 1);
    };
  };
  for (const std::size_t side : {0U, 1U}) {
    const sparql::Expression& other = condition.arguments[1 - side];
    if (reads_rows(condition.arguments[side]) && !has_binding(flow, mentioned(other))) {
      return {{hash_of(condition.arguments[side]), hash_of(other)}};
    }
  }
  return {};
}

}  // namespace wend::evaluation
