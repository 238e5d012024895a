#include <algorithm>
#include <iterator>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/dedup.hpp"

namespace wend::evaluation {

bool Compiler::may_drop_rows() const {
  // A pruner learns from each row, a tally counts them, and the step of a path gives its rows to the Closure.
  const bool is_trial = options_.sealed && options_.listener != nullptr;
  return !options_.observed && !options_.unaggregated && !is_trial && paths_entered_ == 0;
}

SetRegion Compiler::as_set(bool applies, Flow& flow, const Compile& compile) {
  SetRegion region;
  if (!applies || !may_drop_rows()) {
    compile(flow);
    return region;
  }
  SetScope outer = std::exchange(scope_.set, {.region = &region, .constants = flow.sure});
  const auto outer_site = std::exchange(flow.dedup_site, std::nullopt);
  as_run(flow, compile);
  flow.dedup_site = outer_site;
  region.last_site().is_last = true;
  scope_.set = std::move(outer);
  // The first triple inside GRAPH may be what names the graph.
  if (scope_.graph.is_slot()) use(scope_.graph.slot);
  return region;
}

void Compiler::for_lookups_only(Flow& flow, const Compile& compile) {
  if (!may_drop_rows()) return compile(flow);
  SetRegion region;
  SetScope outer = std::exchange(scope_.set, {.region = &region, .is_for_lookups = true});
  const auto outer_site = std::exchange(flow.dedup_site, std::nullopt);
  dedup(flow);
  compile(flow);
  flow.dedup_site = outer_site;
  scope_.set = std::move(outer);
  region.configure_for_lookups(liveness_);
}

void Compiler::as_test(bool is_deterministic, Flow& flow, const Compile& compile) {
  if (!options_.sealed && is_deterministic) return for_lookups_only(flow, compile);
  as_set(is_deterministic, flow, compile).configure(liveness_);
}

Run* Compiler::as_run(Flow& flow, const Compile& compile) {
  if (scope_.set.region == nullptr) {
    compile(flow);
    return nullptr;
  }
  Run* const run = options_.sealed ? &append<Run>(flow, scope_.set.run) : nullptr;
  Run* const outer_run = std::exchange(scope_.set.run, run);
  const SlotSet given = flow.sure;
  const auto outer_site = flow.dedup_site;
  const Liveness::Point start = liveness_.now();
  compile(flow);
  dedup(flow);
  SetRegion::Site& end = scope_.set.region->last_site();
  end.ended = run;
  std::ranges::copy_if(liveness_.used_since(start), std::back_inserter(end.written),
                       [&](Slot slot) { return flow.maybe.contains(slot) && !given.contains(slot); });
  scope_.set.run = outer_run;
  flow.dedup_site = outer_site;
  return run;
}

void Compiler::dedup(Flow& flow) {
  if (scope_.set.region == nullptr) return;
  SetRegion::Site site{.dedup = &append<Dedup>(flow, scope_.set.run),
                       .point = liveness_.now(),
                       .requests = liveness_.requests(),
                       .scope = scope_.number,
                       .width = next_slot_,
                       .previous = flow.dedup_site};
  std::ranges::set_difference(flow.maybe, scope_.set.constants, std::back_inserter(site.varying));
  flow.dedup_site = scope_.set.region->add(std::move(site));
}

}  // namespace wend::evaluation
