#include "planner/federation/analyzer.hpp"

#include <deque>
#include <map>
#include <span>

#include "planner/federation/remote_patterns.hpp"
#include "planner/federation/spellings.hpp"
#include "planner/required.hpp"
#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {
namespace {

/// A pattern is narrowed by so many of the others that have one of its variables, which bounds the work.
constexpr std::size_t max_neighbours = 32;

/// Calls `visit` with each Triple outside SERVICE, and the name of the GRAPH around it, if there is one.
template <class P, class Visit>
void for_each_own_triple(P& pattern, const Visit& visit, const sparql::Node* graph = nullptr) {
  if (pattern.template as<sparql::Triple>() != nullptr) return visit(pattern, graph);
  if (pattern.template as<sparql::Service>() != nullptr) return;
  if (const auto* named = pattern.template as<sparql::Graph>()) graph = &named->name;
  for (auto& operand : pattern.operands) for_each_own_triple(operand, visit, graph);
  for_each_expression(pattern, [&](auto& expression) {
    for_each_exists(expression, [&](P& inner) { for_each_own_triple(inner, visit, graph); });
  });
}

/// An ASK that is the same whatever the pattern's variables are called. Empty if it would tell nothing.
std::string probe_text(const sparql::Triple& triple, const sparql::Node* graph, const std::string& dataset_clauses) {
  const auto spell = [](const sparql::Node& node, const char* variable) {
    const auto* term = std::get_if<rdf::Term>(&node);
    return term != nullptr ? rdf::as_written(*term) : variable;
  };
  const std::string start = spell(triple.subject, "?s") + " " + spell(triple.predicate, "?p") + " ";
  std::string group = "{ " + start + spell(triple.object, "?o") + " }";
  if (group == "{ ?s ?p ?o }" && graph == nullptr && dataset_clauses.empty()) return "";
  const auto* object = std::get_if<rdf::Term>(&triple.object);
  if (const auto spellings = object != nullptr ? spellings_of(*object) : std::vector<rdf::Term>();
      spellings.size() > 1) {
    for (const rdf::Term& other : std::span(spellings).subspan(1))
      group += " UNION { " + start + rdf::as_written(other) + " }";
    group = "{ " + group + " }";
  }
  if (graph != nullptr) group = "{ GRAPH " + spell(*graph, "?g") + " " + group + " }";
  return "ASK " + dataset_clauses + (dataset_clauses.empty() ? "" : " ") + group;
}

/// One triple pattern under analysis.
struct Leaf {
  const sparql::Triple* triple;
  sparql::Sourced* sourced;
  rules::Selected selected;
  std::vector<std::pair<std::string_view, DatasetSet>> removed;

  /// Whether anything was removed.
  bool narrow(std::string_view rule, const DatasetSet& relevant) {
    if (selected.datasets.is_subset_of(relevant)) return false;
    removed.emplace_back(rule, selected.datasets - relevant);
    selected.datasets &= relevant;
    return true;
  }

  [[nodiscard]] sparql::Variables join_variables() const {
    sparql::Variables variables;
    for (const sparql::Node* node : {&triple->subject, &triple->object}) {
      if (const auto* variable = std::get_if<sparql::Variable>(node)) variables.insert(*variable);
    }
    return variables;
  }
};

/// For each variable, the patterns that a value must match for a solution with that value to matter.
using Constraints = std::map<sparql::Variable, std::vector<const Leaf*>>;

Constraints restricted(Constraints constraints, const sparql::Variables& variables) {
  std::erase_if(constraints, [&](const auto& entry) { return !variables.contains(entry.first); });
  return constraints;
}

class Analyzer {
 public:
  explicit Analyzer(const VoidStore& store) : store_(store) {}

  /// Descriptions tell of the default graph, so only probes narrow a pattern within GRAPH.
  void analyze_alone(sparql::Pattern& pattern, const sparql::Node* graph, const std::string& dataset_clauses,
                     const Probes& denied) {
    pattern = {sparql::Sourced{.graph = graph != nullptr ? std::optional(*graph) : std::nullopt}, {std::move(pattern)}};
    const auto* triple = pattern.operands.front().as<sparql::Triple>();
    Leaf& leaf = leaves_.emplace_back(triple, pattern.as<sparql::Sourced>(), constants_of(*triple, store_.served()));
    by_pattern_[&pattern] = &leaf;
    if (graph == nullptr)
      rules::single_step(store_, leaf.selected, [&](auto rule, const DatasetSet& kept) { leaf.narrow(rule, kept); });
    if (denied.empty()) return;
    const std::string probe = probe_text(*triple, graph, dataset_clauses);
    leaf.narrow("ASK", those(leaf.selected.datasets,
                             [&](DatasetId id) { return !denied.contains({store_[id].endpoint, probe}); }));
  }

  /// The patterns that every solution must match narrow each other. They narrow the rest, but never the reverse.
  void analyze_together(const sparql::Pattern& pattern, Constraints constraints) {
    std::vector<Leaf*> required;
    collect_required(pattern, required);
    for (const Leaf* leaf : required) {
      for (const sparql::Variable variable : leaf->join_variables()) {
        if (auto& others = constraints[variable]; others.size() < max_neighbours) others.push_back(leaf);
      }
    }
    for (bool changed = true; changed;) {
      changed = false;
      for (Leaf* leaf : required) changed |= narrow_by_neighbours(*leaf, constraints);
    }
    descend(pattern, constraints);
  }

  std::vector<Selection> finish(const sparql::Pattern& where) {
    // A path lists the nodes of the graph only if nothing else binds its ends, so that says little about the path.
    std::set<const sparql::Triple*> aside;
    for_each_pattern(where, [&](const sparql::Pattern& path) {
      if (path.as<sparql::Closure>() == nullptr || path.operands.size() < 2) return;
      for_each_own_triple(path.operands.back(),
                          [&](const auto& node, auto /*graph*/) { aside.insert(node.template as<sparql::Triple>()); });
    });
    std::vector<Selection> selections;
    for (Leaf& leaf : leaves_) {
      leaf.sourced->datasets = members(leaf.selected.datasets);
      if (aside.contains(leaf.triple)) continue;
      selections.push_back({leaf.triple->position, std::move(leaf.selected.datasets), std::move(leaf.removed)});
    }
    return selections;
  }

 private:
  void collect_required(const sparql::Pattern& pattern, std::vector<Leaf*>& required) {
    if (const auto leaf = by_pattern_.find(&pattern); leaf != by_pattern_.end()) required.push_back(leaf->second);
    for (const sparql::Pattern& operand : required_operands(pattern)) collect_required(operand, required);
  }

  void descend(const sparql::Pattern& pattern, const Constraints& constraints) {
    if (by_pattern_.contains(&pattern) || pattern.as<sparql::Graph>() != nullptr ||
        pattern.as<sparql::Service>() != nullptr) {
      return;
    }
    const auto required = required_operands(pattern);
    for (const sparql::Pattern& operand : required) descend(operand, constraints);
    if (pattern.as<sparql::Join>() != nullptr) return;

    const Constraints inner = for_other_operands(pattern, constraints);
    for (const auto& operand : std::span(pattern.operands).subspan(required.size())) analyze_together(operand, inner);
    for_each_expression(pattern, [&](const sparql::Expression& expression) {
      for_each_exists(expression, [&](const sparql::Pattern& sought) {
        analyze_together(sought, required.empty() ? Constraints() : inner);
      });
    });
  }

  static Constraints for_other_operands(const sparql::Pattern& pattern, const Constraints& constraints) {
    if (pattern.as<sparql::Union>() != nullptr) return constraints;
    if (const auto* select = pattern.as<sparql::Select>()) {
      // Solutions that join with nothing outside still count for a slice or an aggregate.
      if (select->grouped || select->limit || select->offset > 0) return {};
      return restricted(constraints, {select->projection.begin(), select->projection.end()});
    }
    // An optional or negated match that disagrees with the outside still decides the fate of a solution of the first
    // operand, unless it disagrees with that as well.
    if (required_operands(pattern).empty()) return {};
    return restricted(constraints, sparql::certain(pattern.operands.front()));
  }

  bool narrow_by_neighbours(Leaf& leaf, const Constraints& constraints) const {
    bool changed = false;
    for (const sparql::Variable variable : leaf.join_variables()) {
      for (const Leaf* other : constraints.at(variable)) {
        if (other != &leaf) changed |= narrow_by(leaf, *other, variable);
      }
    }
    return changed;
  }

  bool narrow_by(Leaf& leaf, const Leaf& other, sparql::Variable variable) const {
    using namespace rules;
    const Selected& own = leaf.selected;
    const Selected& theirs = other.selected;
    const bool own_subject = is_variable(leaf.triple->subject, variable);
    const bool their_subject = is_variable(other.triple->subject, variable);
    if (own_subject && their_subject) return leaf.narrow("rule 12", rule_12(store_, own, theirs));
    if (!own_subject && !their_subject) return leaf.narrow("rules 10 and 11", shared_object(store_, own, theirs));
    return leaf.narrow("rules 8 and 9",
                       own_subject ? rule_3(rule_8(store_, theirs, own).second, rule_9(store_, theirs, own).second)
                                   : rule_3(rule_8(store_, own, theirs).first, rule_9(store_, own, theirs).first));
  }

  const VoidStore& store_;
  std::deque<Leaf> leaves_;
  std::map<const sparql::Pattern*, Leaf*> by_pattern_;
};

}  // namespace

rules::Selected constants_of(const sparql::Triple& triple, DatasetSet datasets) {
  const auto constant = [](const sparql::Node& node) {
    const auto* term = std::get_if<rdf::Term>(&node);
    return term != nullptr ? term->view() : rdf::TermView{};
  };
  return {constant(triple.subject), constant(triple.predicate), constant(triple.object), std::move(datasets)};
}

Probes probes_for_patterns(const sparql::Query& query, const VoidStore& store) {
  Probes probes;
  const std::string dataset = dataset_clauses(query);
  for_each_own_triple(query.pattern, [&](const sparql::Pattern& pattern, const sparql::Node* graph) {
    const sparql::Triple& triple = *pattern.as<sparql::Triple>();
    rules::Selected selected = constants_of(triple, store.served());
    if (graph == nullptr) {
      selected.datasets &= store.undescribed();
      rules::single_step(store, selected, [&](auto /*rule*/, const DatasetSet& kept) { selected.datasets &= kept; });
    }
    const std::string probe = probe_text(triple, graph, dataset);
    if (probe.empty()) return;
    for (const DatasetId id : members(selected.datasets)) probes.insert({store[id].endpoint, probe});
  });
  return probes;
}

std::vector<Selection> select_alone(const sparql::Pattern& where, const DatasetSet& candidates,
                                    const VoidStore& store) {
  std::vector<Selection> selections;
  for_each_own_triple(where, [&](const sparql::Pattern& pattern, const sparql::Node* graph) {
    if (graph != nullptr) return;
    rules::Selected selected = constants_of(*pattern.as<sparql::Triple>(), candidates);
    rules::single_step(store, selected, [&](auto /*rule*/, const DatasetSet& kept) { selected.datasets &= kept; });
    selections.push_back({pattern.as<sparql::Triple>()->position, std::move(selected.datasets)});
  });
  return selections;
}

std::vector<Selection> select_datasets(sparql::Query& query, const VoidStore& store, World world,
                                       const Probes& denied) {
  Analyzer analyzer(store);
  sparql::Pattern& where = query.pattern;
  const std::string dataset = dataset_clauses(query);
  for_each_own_triple(where, [&](sparql::Pattern& triple, const sparql::Node* graph) {
    analyzer.analyze_alone(triple, graph, dataset, denied);
  });
  if (world == World::closed) analyzer.analyze_together(where, {});
  return analyzer.finish(where);
}

}  // namespace wend::planner
