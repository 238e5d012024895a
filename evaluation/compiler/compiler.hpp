#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "evaluation/compiler/flow.hpp"
#include "evaluation/compiler/liveness.hpp"
#include "evaluation/compiler/lookup_analysis.hpp"
#include "evaluation/compiler/segments.hpp"
#include "evaluation/compiler/set_region.hpp"
#include "evaluation/compiler/step_counter.hpp"
#include "evaluation/compiler/step_explainer.hpp"
#include "evaluation/formula.hpp"
#include "evaluation/operator.hpp"
#include "evaluation/operators/memo.hpp"
#include "evaluation/outline.hpp"
#include "sparql/variables.hpp"

namespace wend::evaluation {

class EmptyGroup;

/// A query as operators.
struct Pass {
  std::vector<std::unique_ptr<Operator>> operators;
  Pipeline pipeline;
  std::size_t width = 0;
  Slots projection;
  Outline outline;
  StepCounter steps;
  bool monotone = true;  ///< Open pass: its proven rows are the whole answer.
  std::map<NodeId, Operator*> detour_entries;
  std::vector<EmptyGroup*> empty_groups;  ///< Each before those that depend on it.
};

/// Compiles a planned query into one pass.
///
/// Rows flow through the patterns from left to right, so every binding passes sideways into what follows. Where
/// SPARQL's bottom-up meaning forbids that, the variable is *hidden*: it gets a slot of its own, which is joined in
/// afterwards.
///
/// It only makes operators. What is looked up is decided by the LookupAnalysis, and worded by the StepExplainer.
class Compiler {
 public:
  struct Options {
    bool sealed = false;
    Listener* listener = nullptr;  ///< If given, patterns ask it for the IRIs on which they hang.
    bool observed = false;         ///< Tentative rows must reach the end, for a listener that prunes.
    bool unaggregated = false;     ///< Stop before the query's own GROUP BY and ORDER BY.
  };

  /// `take` is given each solution, before DISTINCT and slicing.
  static Pass compile(const sparql::Query& query, OperatorEnvironment& environment, const Options& options,
                      std::function<bool(Row)> take);

 private:
  /// Adds operators to the flow.
  using Compile = std::function<void(Flow&)>;

  /// Where a pattern stands in a SetRegion.
  struct SetScope {
    SetRegion* region = nullptr;  ///< None where each copy of a solution counts.
    bool is_for_lookups = false;
    Run* run = nullptr;
    SlotSet constants;  ///< What all rows share that stem from one row before the region.
  };

  /// What names mean where a pattern stands.
  struct Scope {
    unsigned number = 0;
    std::map<sparql::Variable, Slot> slots;
    sparql::Variables substituted;  ///< By an enclosing EXISTS. They are constants, and are never hidden.
    Place graph;
    bool sees_nested_graphs = false;  ///< The active graph may be one that a document names.
    std::string_view obstacle;        ///< Why look-ups cannot be pruned here; empty if they can.
    bool written = true;              ///< False in the patterns that the planner added.
    std::string within;
    SetScope set;

    [[nodiscard]] bool is_prunable() const { return obstacle.empty(); }
  };

  /// How many steps a join has, and how many the StepCounter had before it.
  struct JoinStart {
    std::size_t size = 0, counted_steps = 0;
  };

  Compiler(const sparql::Query& query, OperatorEnvironment& environment, const Options& options)
      : query_(query), environment_(environment), options_(options) {}

  // compiler.cpp: chains and scopes
  template <class Op, class... Arguments>
  Op& make(Arguments&&... arguments) {
    auto made = std::make_unique<Op>(std::forward<Arguments>(arguments)...);
    made->attach(environment_);
    return static_cast<Op&>(*pass_.operators.emplace_back(std::move(made)));
  }
  template <class Op, class... Arguments>
  Op& append(Flow& flow, Arguments&&... arguments) {
    Op& made = make<Op>(std::forward<Arguments>(arguments)...);
    flow.tail->feed(made);
    flow.tail = &made;
    return made;
  }
  /// A new chain whose rows are like those of `flow`.
  Flow branch_of(const Flow& flow);
  /// A new chain that is given each row of `flow` before the row goes on.
  Flow side_branch(Flow& flow);
  Flow merge(std::vector<Flow> branches);
  Slot new_slot() { return next_slot_++; }
  Slot slot_of(sparql::Variable variable);
  Slots slots_of(const std::vector<sparql::Variable>& variables);
  Place place_of(const sparql::Node& node);
  Slot use(Slot slot);
  static void bind(Flow& flow, Slot slot, bool surely);
  void unify(Flow& flow, Slot from, Slot to);
  [[nodiscard]] sparql::Variables to_hide(const Flow& flow, sparql::Variables variables,
                                          const sparql::Pattern& unless_certain_in) const;
  /// Opens a scope with no variables, and returns the one to go back to.
  Scope enter(std::string_view within, bool prunable);
  /// Whether the patterns compiled now are to be noted as required ones.
  [[nodiscard]] bool notes_required() const { return options_.listener != nullptr && scope_.is_prunable(); }
  void mark_tentative(Flow& flow);
  void dedup_tentative(Flow& flow);
  /// Has the subject looked up if that is bound, else the object. Returns the node that the pattern usually hangs on.
  std::optional<NodeId> dereference(const sparql::Node& subject, const sparql::Node* object, bool is_class, Flow& flow);
  void finish();

  // patterns.cpp
  void pattern(const sparql::Pattern& pattern, Flow& flow);
  void count_step(const sparql::Pattern& pattern, std::size_t steps_before, const Flow& flow);
  [[nodiscard]] bool has_binding(const Flow& flow, const sparql::Variables& variables) const;
  [[nodiscard]] bool is_sure(const Flow& flow, sparql::Variable variable) const;
  [[nodiscard]] bool draws_for_itself(const sparql::Pattern& pattern, const Flow& flow) const;
  [[nodiscard]] bool joins_on_computed_values(const sparql::Pattern& pattern, const Flow& flow) const;
  [[nodiscard]] bool joins_on_optional_values(const sparql::Pattern& pattern, const Flow& flow) const;
  void compile_form(const sparql::Triple& triple, const sparql::Pattern& pattern, Flow& flow);
  void note_backward_step(const sparql::Triple& triple, std::optional<NodeId> node, Flow& flow);
  void compile_form(const sparql::Union& either, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::LeftJoin& left_join, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::Minus& minus, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::Values& values, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::Graph& graph, const sparql::Pattern& pattern, Flow& flow);

  // joins.cpp
  void compile_form(const sparql::Join& join, const sparql::Pattern& pattern, Flow& flow);
  /// The pattern and then the conditions, with a Memo for each segment.
  void join(const sparql::Pattern& pattern, const std::vector<sparql::Expression>& conditions, Flow& flow);
  void list_steps(const sparql::Pattern& pattern, const Flow& flow, std::vector<JoinStep>& steps);
  void note_anti_join(const sparql::Filter& filter, const sparql::Pattern& operand);
  void join_steps(JoinSteps steps, const JoinStart& start, Flow& flow);
  void join_step(const JoinStep& step, const JoinStart& start, Flow& flow);
  /// The start of a segment, up to the step that makes its key larger.
  void narrow_segment(JoinSteps steps, const JoinStep& next, const JoinStart& start, Flow& flow);
  // These two return how many of the steps they have compiled.
  std::size_t segment(JoinSteps steps, const JoinStart& start, Flow& flow);
  /// If nothing is looked up, it only reorders the steps.
  std::size_t with_inequalities_postponed(JoinSteps steps, const JoinStart& start, Flow& flow);

  // memos.cpp
  [[nodiscard]] bool may_memoize(bool gives_rows, const Flow& flow) const;
  /// Has `compile` add a part to the flow, behind a Memo where that is sound, which it returns. The part `gives_rows`
  /// unless it is there only for its look-ups.
  Memo* memoized(bool is_deterministic, bool gives_rows, Flow& flow, const Compile& compile,
                 std::vector<Memo::Probe> probes = {});
  void memoized_if_composite(const sparql::Pattern& pattern, Flow& flow);
  /// If the pattern must not see the rows' values for some of the variables, compiles it with those hidden. False if
  /// there are none such, and nothing was compiled.
  bool compiled_with_hidden(const sparql::Pattern& pattern, const sparql::Variables& variables, Flow& flow);
  /// One probe if the condition equates a value of the rows with one of what the steps add to them; else none.
  std::vector<Memo::Probe> equality_probes(const sparql::Expression& condition, JoinSteps steps, Flow& flow);

  // sets.cpp
  [[nodiscard]] bool may_drop_rows() const;
  /// Compiles a SetRegion, if it `applies`. The caller configures it.
  [[nodiscard]] SetRegion as_set(bool applies, Flow& flow, const Compile& compile);
  void for_lookups_only(Flow& flow, const Compile& compile);
  /// A part of which the sealed pass asks only whether it has a solution, and the open pass nothing.
  void as_test(bool is_deterministic, Flow& flow, const Compile& compile);
  /// In a SetRegion, puts a Dedup after the part, and in a sealed pass a Run before it, which it returns.
  Run* as_run(Flow& flow, const Compile& compile);
  void dedup(Flow& flow);

  // remote.cpp
  void compile_form(const sparql::Service& service, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::Sourced& sourced, const sparql::Pattern& pattern, Flow& flow);
  void join_endpoints(const sparql::Pattern& sourced, Flow& flow);
  void explain_remote_steps(const sparql::Pattern& pattern);

  // expressions.cpp
  void compile_form(const sparql::Filter& filter, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::Extend& extend, const sparql::Pattern& pattern, Flow& flow);
  static sparql::Variables read_by(const sparql::Filter& filter);
  void condition(const sparql::Expression& condition, Flow& flow);
  void assign(const sparql::Expression& expression, Slot slot, Flow& flow);
  /// The slot that holds the expression's value.
  Slot computed(const sparql::Expression& expression, Flow& flow);
  Formula formula(const sparql::Expression& expression, Flow& flow);
  /// Calls `compile` in a scope that has the row's values for the variables of the pattern.
  void substituted(const sparql::Pattern& exists, Flow& flow, std::string_view within, bool prunable,
                   const Compile& compile);
  bool is_settled(const sparql::Expression& expression);
  /// Whether the tentative rows cannot show every value that the expression may take in the end.
  bool is_late(const sparql::Expression& expression);

  // equalities.cpp
  /// Where only an equality joins two parts of a filter's pattern, gives each part a chain of its own in place of their
  /// cross product. The look-ups stay the same. False if that does not apply, and nothing was compiled.
  bool join_by_equality(const sparql::Pattern& filter, Flow& flow);
  /// `equality`, if there is one, has a side for each flow.
  void pair_up(Flow& first, Flow second, Slot tag, const sparql::Expression* equality);

  // select.cpp
  void compile_form(const sparql::Select& select, const sparql::Pattern& pattern, Flow& flow);
  void inline_subquery(const sparql::Select& select, const sparql::Pattern& where, Flow& flow);
  /// Open pass: the pattern of a subquery that has aggregates and no GROUP BY.
  void pattern_of_single_group(const sparql::Pattern& where, Flow& flow);
  void look_up_unbound(const sparql::Pattern& where, Flow& flow);
  /// The `substituted` variables are the only ones whose bindings go in. `sought` is empty, or has a further slot for
  /// each projected variable, with which its value must agree.
  void table_subquery(const sparql::Select& select, const sparql::Pattern& where, const sparql::Variables& substituted,
                      Flow& flow, const Slots& sought = {});
  void modifiers(const sparql::Select& select, const sparql::Pattern& where, Flow& flow, Pipeline& pipeline);
  void group(const sparql::Select& select, const sparql::Pattern& where, Flow& flow, Pipeline& pipeline);
  /// Open pass: gives the rows that the groups may come to, in place of the groups.
  void group_candidates(const sparql::Select& select, Flow& flow);
  void top(Flow& flow);

  // triple_terms.cpp
  void compile_form(const sparql::TripleTermPattern& innermost, const sparql::Pattern& pattern, Flow& flow);
  /// If the rows have its subject or its object, finds the term in the index, which spares a scan of all triples.
  void find_triple_terms(const sparql::TripleTermPattern& term, Flow& flow);

  // paths.cpp
  void compile_form(const sparql::PathTriple& path, const sparql::Pattern& pattern, Flow& flow);
  void compile_form(const sparql::Closure& closure, const sparql::Pattern& pattern, Flow& flow);
  /// Why the look-ups inside a path cannot be pruned; empty if they can.
  [[nodiscard]] std::string_view path_obstacle(Place start, const Flow& flow) const;
  void bind_start(const sparql::Pattern& starts, sparql::Variable from, Slot start, Flow& flow);

  const sparql::Query& query_;
  OperatorEnvironment& environment_;
  Options options_;
  Pass pass_;
  Scope scope_;
  Slot next_slot_ = standing + 1;

  Liveness liveness_;
  LookupAnalysis lookups_{query_, environment_.store.dictionary, pass_.outline};
  StepExplainer explainer_{query_, pass_.outline};

  std::optional<std::set<const sparql::Graph*>> addressed_graphs_;
  Subjects subjects_;
  std::set<const sparql::Pattern*> anti_joins_;  ///< The OPTIONALs whose matches a filter `!BOUND` drops.
  unsigned scopes_ = 0, memos_entered_ = 0;
  bool has_unknown_bindings_ = false;  ///< The rows bind slots that the flow does not know of.
  bool counts_muted_steps_ = false;

  // Open pass only.
  SlotSet unsettled_;  ///< Their values are not known before the end. Tentative rows have each that they may take.
  SlotSet late_;       ///< Those of them whose possible values cannot be listed, as of a COUNT. They stay unbound.
  const Operator* last_extend_ = nullptr;
  bool is_chain_ = true;
  bool looks_up_unbound_ = false;
  unsigned paths_entered_ = 0;
};

}  // namespace wend::evaluation
