#include <stdexcept>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/closure.hpp"
#include "evaluation/operators/distinct.hpp"
#include "evaluation/operators/plumbing.hpp"

namespace wend::evaluation {

void Compiler::compile_form(const sparql::PathTriple& /*path*/, const sparql::Pattern& /*pattern*/, Flow& /*flow*/) {
  throw std::logic_error("a path was not expanded");
}

void Compiler::compile_form(const sparql::Closure& closure, const sparql::Pattern& pattern, Flow& flow) {
  using Kind = sparql::Path::Kind;
  const sparql::PathTriple& path = closure.triple;
  Closure::Shape shape{.start = place_of(path.subject),
                       .end = place_of(path.object),
                       .graph = scope_.graph,
                       .reflexive = path.path.kind != Kind::one_or_more,
                       .transitive = path.path.kind != Kind::zero_or_one,
                       .sealed = options_.sealed};
  const auto is_known = [&](Place place) { return !place.is_slot() || flow.sure.contains(place.slot); };
  const bool backward = is_known(shape.start) == is_known(shape.end) ? closure.backward : is_known(shape.end);
  if (backward) std::swap(shape.start, shape.end);
  const sparql::Variable from = backward ? closure.to : closure.from;
  const sparql::Variable to = backward ? closure.from : closure.to;
  if (shape.graph.is_slot()) use(shape.graph.slot);

  // The plan shows the path as it was written, and not its steps.
  const std::string_view obstacle = path_obstacle(shape.start, flow);
  std::optional<StepExplainer::Muted> muted(explainer_);
  Scope outer = enter("", false);
  ++paths_entered_;
  const sparql::Node& start = backward ? path.object : path.subject;
  const bool is_asked_here = !shape.start.is_slot() || late_.contains(shape.start.slot) || options_.sealed;
  auto node = is_asked_here ? dereference(start, nullptr, false, flow) : std::nullopt;
  const bool between_variables = pattern.operands.size() > 1;
  if (between_variables && !flow.grounded.contains(shape.start.slot) && !flow.grounded.contains(shape.end.slot)) {
    // A path of no step holds only for the nodes of the graph.
    const bool written = std::exchange(scope_.written, false);
    bind_start(pattern.operands.back(), closure.from, shape.start.slot, flow);
    scope_.written = written;
  } else if (!is_known(shape.start)) {
    bind_start(pattern.operands.front(), from, shape.start.slot, flow);
  }

  scope_.slots.clear();
  shape.from = slot_of(from);
  shape.to = slot_of(to);
  Flow step = branch_of({.maybe = {shape.from}, .sure = {shape.from}, .grounded = {shape.from}});
  if (obstacle.empty()) {
    // The listener hears of the start from each row, and of the further resources from the steps.
    shape.trail = new_slot();
    node = lookups_.add_path_node(closure, shape.start.slot, shape.trail, flow);
    const bool is_named = shape.graph.is_slot() || shape.graph.constant != no_term;
    lookups_.require_path({.near = shape.start, .far = shape.end, .reflexive = shape.reflexive, .node = node},
                          is_named ? nullptr : &path.path, backward);
    append<Dereference>(flow, *options_.listener, std::vector<Dereference::Hook>{{shape.start, *node}}, true);
    liveness_.mark_request();
    step.fetched = {shape.from};
  }
  Operator& entry = *step.tail;
  this->pattern(pattern.operands.front(), step);
  Closure& op = append<Closure>(flow, shape, entry);
  Listener* listener = obstacle.empty() && shape.transitive ? options_.listener : nullptr;
  append<Sink>(step, [&op, &terms = environment_.store.dictionary, listener, node, shape](Row row) {
    if (listener != nullptr && terms.is_iri(row[shape.to])) {
      listener->stepped(*node, terms.is_iri(row[shape.from]) ? row[shape.from] : no_term, row[shape.to]);
    }
    return op.stepped(row), true;
  });
  if (obstacle.empty()) {
    pass_.outline.nodes[*node].trail = [&op](TermId number) { return op.trail_of(number); };
    lookups_.add_scan({shape.end}, node, flow.tail, liveness_.now());
  }
  for (const Place& end : {shape.start, shape.end}) {
    if (end.is_slot()) bind(flow, use(end.slot), true);
  }

  muted.reset();
  explainer_.add(path, {scope_.within, node, obstacle}, options_.listener != nullptr ? &start : nullptr);
  --paths_entered_;
  scope_ = std::move(outer);
}

std::string_view Compiler::path_obstacle(Place start, const Flow& flow) const {
  if (!scope_.is_prunable()) return scope_.obstacle;
  if (options_.listener == nullptr || options_.sealed || !options_.listener->prunes_paths()) {
    return "only adaptive mode prunes inside paths, unless that is switched off";
  }
  const bool is_known = !start.is_slot() || (flow.sure.contains(start.slot) && !late_.contains(start.slot));
  return is_known ? "" : "the path's start may be unbound here";
}

/// Gives `start` each value that `from` takes in the pattern, once.
void Compiler::bind_start(const sparql::Pattern& starts, sparql::Variable from, Slot start, Flow& flow) {
  const Slot tag = new_slot();
  append<Tag>(flow, tag);
  scope_.slots = {{from, start}};
  pattern(starts, flow);
  append<Distinct>(flow, use(tag), Slots{use(start)}, options_.sealed);
}

}  // namespace wend::evaluation
