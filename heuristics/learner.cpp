#include "heuristics/learner.hpp"

namespace wend::heuristics {

Decision Learner::answer(const Brief& brief) {
  Decision decision{node_};
  if (mode_ == Mode::paper) {
    for (const Outcome& outcome : brief.outcomes) judge_.learn(outcome, random_);
    for (const Resource& resource : brief.resources) {
      decision.judgements.push_back(judge_.judge(resource, brief.delta, random_));
    }
    decision.traits = judge_.traits();
    decision.summary_size = static_cast<std::uint32_t>(judge_.size());
    return decision;
  }
  for (const Filing& filing : brief.filings) frontier_.file(filing);
  for (const std::uint32_t context : brief.taken) frontier_.take(context);
  for (const Credit& credit : brief.credits) frontier_.credit(credit);
  decision.offers = frontier_.offer(brief.offers, brief.typical_yield, random_);
  if (brief.audit) decision.draws = frontier_.draw(random_);
  decision.traits = frontier_.traits();
  decision.summary_size = static_cast<std::uint32_t>(frontier_.size());
  return decision;
}

}  // namespace wend::heuristics
