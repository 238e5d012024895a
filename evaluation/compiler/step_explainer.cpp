#include "evaluation/compiler/step_explainer.hpp"

#include <utility>

#include "sparql/query_text.hpp"

namespace wend::evaluation {

std::string path_text(const sparql::PathTriple& path, const sparql::Query& query) {
  const std::string text = to_text(path, query, sparql::Iris::prefixed);
  const std::size_t subject_size = to_text(path.subject, query, sparql::Iris::prefixed).size() + 1;
  const std::size_t object_size = to_text(path.object, query, sparql::Iris::prefixed).size() + 1;
  return text.substr(subject_size, text.size() - subject_size - object_size);
}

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
  add(path.subject, path_text(path, query_), path.object, setting);
  if (walked_from == nullptr) return;
  outline_.steps.back().looks_up = text_of(*walked_from);
  outline_.steps.back().not_pruned_because = setting.obstacle;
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
    const QueryNode& node = outline_.nodes[*setting.node];
    step.prunable = setting.obstacle.empty() && node.prunable;
    if (!step.prunable && node.variable) {
      step.not_pruned_because = setting.obstacle.empty()
                                    ? "it may be unbound here, or is looked up for a pattern that cannot be pruned"
                                    : setting.obstacle;
    }
  }
  outline_.steps.push_back(std::move(step));
}

std::string StepExplainer::text_of(const sparql::Node& node) const {
  return to_text(node, query_, sparql::Iris::prefixed);
}

}  // namespace wend::evaluation
