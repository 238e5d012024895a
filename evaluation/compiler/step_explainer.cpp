#include "evaluation/compiler/step_explainer.hpp"

#include <utility>

#include "sparql/query_text.hpp"

namespace wend::evaluation {

void StepExplainer::add(const sparql::Triple& triple, const Setting& setting) {
  if (muted_ == 0) add(triple.subject, text_of(triple.predicate), triple.object, setting);
}

void StepExplainer::add(const sparql::TripleTermPattern& term, const Setting& setting) {
  if (muted_ > 0) return;
  add(term.subject, text_of(term.predicate), term.object, setting);
  std::string& pattern = outline_.steps.back().pattern;
  pattern = text_of(term.term) + " = <<( " + pattern + " )>>";
}

void StepExplainer::add(const sparql::PathTriple& path, const Setting& setting, const sparql::Node* walked_from) {
  if (muted_ > 0) return;
  const std::string text = to_text(path, query_, sparql::Iris::prefixed);
  const std::size_t subject_size = text_of(path.subject).size() + 1;
  const std::size_t object_size = text_of(path.object).size() + 1;
  add(path.subject, text.substr(subject_size, text.size() - subject_size - object_size), path.object, setting);
  if (walked_from != nullptr && !setting.node) outline_.steps.back().looks_up = text_of(*walked_from);
}

void StepExplainer::add(const sparql::Node& subject, std::string predicate, const sparql::Node& object,
                        const Setting& setting) {
  planner::ExplainedStep step{.subject = text_of(subject),
                              .predicate = std::move(predicate),
                              .object = text_of(object),
                              .within = setting.within};
  step.pattern = step.subject + " " + step.predicate + " " + step.object;
  if (setting.node) {
    step.looks_up = outline_.nodes[*setting.node].name;
    step.prunable = setting.may_prune && outline_.nodes[*setting.node].prunable;
  }
  outline_.steps.push_back(std::move(step));
}

std::string StepExplainer::text_of(const sparql::Node& node) const {
  return to_text(node, query_, sparql::Iris::prefixed);
}

}  // namespace wend::evaluation
