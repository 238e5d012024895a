#include "heuristics/learner.hpp"

namespace wend::heuristics {

Decision Learner::answer(const NodeUpdate& update) {
  Decision decision{node_};
  if (mode_ == Mode::paper) {
    for (const Outcome& outcome : update.outcomes) judge_.learn(outcome, random_);
    for (const Resource& resource : update.resources) {
      decision.judgements.push_back(judge_.judge(resource, update.delta, random_));
    }
    decision.traits = judge_.traits();
    decision.summary_size = static_cast<std::uint32_t>(judge_.size());
    return decision;
  }
  for (const std::uint32_t context : update.withdrawn) frontier_.withdraw(context);
  for (const GroupAssignment& assignment : update.assignments) frontier_.assign(assignment);
  for (const GroupPrior& prior : update.priors) frontier_.set_prior(prior);
  for (const std::uint32_t context : update.taken) frontier_.take(context);
  for (const LookupYield& credit : update.credits) frontier_.credit(credit);
  decision.offers = frontier_.offer(update.offers, update.typical_yield, random_);
  if (update.audit) decision.draws = frontier_.draw(random_);
  decision.traits = frontier_.traits();
  decision.summary_size = static_cast<std::uint32_t>(frontier_.size());
  return decision;
}

}  // namespace wend::heuristics
