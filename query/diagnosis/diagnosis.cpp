#include "query/diagnosis/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <sstream>

#include "base/unicode.hpp"
#include "query/diagnosis/hints.hpp"
#include "query/diagnosis/matches.hpp"
#include "sparql/query_text.hpp"

namespace wend::query {
namespace {

using evaluation::StepCount;
using Steps = std::span<const StepCount>;

constexpr std::size_t max_hints = 5;
/// How many of the patterns within one UNION or group get hints.
constexpr std::size_t max_hinted_patterns = 10;

/// The text on one line, and cut if it is long.
std::string brief_text(const std::string& text) {
  constexpr std::size_t longest = 300;
  std::string line;
  std::istringstream lines(text);
  for (std::string part; line.size() <= 4 * longest && std::getline(lines >> std::ws, part);) {
    line.append(line.empty() ? "" : " ").append(part);
  }
  const std::size_t cut = skip_characters(line, longest).size();
  return cut == 0 ? line : line.substr(0, line.size() - cut) + "...";
}

std::string step_text(const sparql::Pattern& pattern, const sparql::Query& query) {
  const auto text = [&](const auto& part) { return sparql::to_text(part, query, sparql::Iris::prefixed); };
  if (const auto* triple = pattern.as<sparql::Triple>()) return text(*triple);
  if (const auto* closure = pattern.as<sparql::Closure>()) return text(closure->triple);
  if (const auto* service = pattern.as<sparql::Service>()) {
    return (service->query.empty() ? "SERVICE " : "the whole query, as answered by ") + text(service->endpoint);
  }
  if (const auto* sourced = pattern.as<sparql::Sourced>()) {
    return fmt::format(
        "{} at {}", text(pattern.operands.front()),
        sourced->datasets.size() == 1 ? "1 dataset" : fmt::format("{} datasets", sourced->datasets.size()));
  }
  if (pattern.as<sparql::Minus>() != nullptr) return "MINUS " + text(pattern.operands.back());
  if (pattern.as<sparql::Union>() != nullptr) return "UNION";
  if (pattern.as<sparql::LeftJoin>() != nullptr) return "OPTIONAL";
  if (pattern.as<sparql::Select>() != nullptr) return "subquery";
  if (const auto* graph = pattern.as<sparql::Graph>()) return "GRAPH " + text(graph->name);
  if (const auto* extend = pattern.as<sparql::Extend>()) {
    const auto& [variable, expression] = extend->assignment;
    return fmt::format("BIND ({} AS {})", text(expression), text(sparql::Node(variable)));
  }
  if (const auto* term = pattern.as<sparql::TripleTermPattern>()) {
    return fmt::format("<<( {} {} {} )>>", text(term->subject), text(term->predicate), text(term->object));
  }
  std::vector<std::string> parts;
  if (const auto* values = pattern.as<sparql::Values>()) {
    for (const sparql::Variable variable : values->variables) parts.push_back(text(sparql::Node(variable)));
    return fmt::format("VALUES ({})", fmt::join(parts, " "));
  }
  const auto* filter = pattern.as<sparql::Filter>();
  if (filter == nullptr) return text(pattern);
  for (const sparql::Expression& condition : filter->conditions) parts.push_back(text(condition));
  return fmt::format("FILTER ({})", fmt::join(parts, " && "));
}

/// Counts the triples that match the constants of each triple pattern, in one pass over the store.
void count_matches(Steps steps, const evaluation::Store& store, std::vector<protocol::PatternCount>& counts) {
  // A mask says in which places a pattern has constants. Each triple is looked up once under each distinct mask.
  std::vector<rdf::Mask> masks;
  boost::unordered_flat_map<rdf::Quad, std::uint64_t, rdf::IdsHash> matches;
  std::vector<std::optional<rdf::Quad>> keys;
  for (const StepCount& step : steps) {
    const auto* triple = step.pattern->as<sparql::Triple>();
    const auto& key = keys.emplace_back(triple == nullptr ? std::nullopt : store.constants_in(*triple));
    if (!key) continue;
    matches[*key] = 0;
    if (std::ranges::count(masks, rdf::mask_of(*key)) == 0) masks.push_back(rdf::mask_of(*key));
  }
  for_each_triple(store, [&](const rdf::Quad& triple) {
    for (const rdf::Mask mask : masks) {
      if (const auto found = matches.find(rdf::masked(triple, mask)); found != matches.end()) ++found->second;
    }
    return !masks.empty();
  });
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (const auto& key = keys[i]) counts[i].matches = matches[*key];
  }
}

/// Whether every solution of the query passes the step. Those inside OPTIONAL, UNION, MINUS and EXISTS need not.
bool is_required(const StepCount& step) {
  std::string_view within = step.within;
  while (within.starts_with("subquery") || within.starts_with(" > ")) within.remove_prefix(within[0] == ' ' ? 3 : 8);
  return within.empty() && !step.is_in_remote_group;
}

/// The first required step that left no solution. A subquery that counts gives a row all the same, so a step within one
/// is to blame only if no solution passes any later step.
std::optional<std::size_t> find_culprit(Steps steps) {
  std::optional<std::size_t> culprit;
  bool is_empty_from_here = true;
  for (std::size_t i = steps.size(); i-- > 0;) {
    if (!is_required(steps[i])) continue;
    is_empty_from_here = is_empty_from_here && steps[i].solutions == 0;
    if (steps[i].solutions == 0 && (steps[i].within.empty() || is_empty_from_here)) culprit = i;
  }
  return culprit;
}

/// The modifiers of the query that can empty an answer though some solutions have passed every pattern.
std::string blame_modifiers(const sparql::Query& query) {
  const sparql::Select& select = query.select();
  std::vector<std::string_view> modifiers;
  if (!select.having.empty()) modifiers.emplace_back("HAVING");
  if (select.values) modifiers.emplace_back("VALUES");
  if (select.offset > 0) modifiers.emplace_back("OFFSET");
  if (query.form == sparql::QueryForm::construct) modifiers.emplace_back("the CONSTRUCT template");
  if (query.form == sparql::QueryForm::describe) modifiers.emplace_back("DESCRIBE");
  return fmt::to_string(fmt::join(modifiers, " or "));
}

bool has_read_nothing(const Environment& environment, const Plan& plan) {
  const protocol::Stats& stats = environment.stats.totals;
  const bool has_asked = plan.evaluation.remote != nullptr && stats.requests + stats.cache_hits > 0;
  return !plan.explanation.steps.empty() && !plan.has_files && !has_asked && environment.observations.statements == 0 &&
         environment.store.triples.size() == 0 && environment.store.quads.size() == 0;
}

protocol::Hint nothing_read_hint(const Environment& environment, const Plan& plan) {
  const protocol::Stats& stats = environment.stats.totals;
  if (plan.brings_datasets && !plan.others.documents)
    return {"nothing_read", "nothing was read, as no dataset was asked"};
  if (stats.requests + stats.cache_hits > 0) return {"nothing_read", "nothing was read, as no document held a triple"};
  return {
      "nothing_read",
      "nothing was read; give an IRI to start from, in the query or with --seed, that --reach and --only-host allow"};
}

/// The triple pattern of a step; for a path such as `p+`, its first step from where it is walked. None for other steps.
std::optional<sparql::Triple> triple_to_judge(const sparql::Pattern& pattern) {
  const auto* closure = pattern.as<sparql::Closure>();
  const auto* triple = (closure == nullptr ? pattern : pattern.operands.front()).as<sparql::Triple>();
  if (triple == nullptr) return std::nullopt;
  sparql::Triple judged = *triple;
  if (closure == nullptr) return judged;
  const sparql::Node start(closure->backward ? closure->to : closure->from);
  for (sparql::Node* end : {&judged.subject, &judged.object}) {
    if (*end == start) *end = closure->backward ? closure->triple.object : closure->triple.subject;
  }
  return judged;
}

/// Whether the query loses nothing when the step has no match.
bool may_stay_unmatched(const StepCount& step) {
  return std::ranges::any_of(std::array{"OPTIONAL", "MINUS", "NOT EXISTS"},
                             [&](const char* word) { return step.within.find(word) != std::string::npos; });
}

/// Adds hints for the step that emptied the answer: for its own triple pattern, or else for those inside it that left
/// no solution.
void add_hints(Steps steps, std::size_t culprit, const Environment& environment, const Plan& plan,
               protocol::Diagnosis& diagnosis) {
  const bool ignores_links =
      plan.has_files && !plan.others.documents && environment.request.reach == planner::Reach::automatic;
  if (const auto* sourced = steps[culprit].pattern->as<sparql::Sourced>();
      sourced != nullptr && sourced->datasets.empty()) {
    diagnosis.hints.push_back(
        {"no_dataset",
         "no dataset can match it; the plan shows why each was removed, and --distrust all asks them anyway"});
  }
  std::size_t hinted = 0;
  for (std::size_t i = culprit - steps[culprit].inner_steps; i <= culprit && hinted < max_hinted_patterns; ++i) {
    const auto triple = triple_to_judge(*steps[i].pattern);
    if (!triple || steps[i].solutions > 0 || may_stay_unmatched(steps[i])) continue;
    ++hinted;
    for (protocol::Hint& hint :
         hints_for(*triple, diagnosis.patterns[i].matches > 0, steps, i, ignores_links, environment)) {
      if (diagnosis.hints.size() < max_hints && std::ranges::count(diagnosis.hints, hint) == 0) {
        diagnosis.hints.push_back(std::move(hint));
      }
    }
  }
}

}  // namespace

protocol::Diagnosis diagnose(const Environment& environment, const Plan& plan, evaluation::Evaluation& evaluation,
                             bool ran_to_its_end, bool has_rows) {
  protocol::Diagnosis diagnosis;
  const std::vector<StepCount> steps = evaluation.step_counts();
  for (const StepCount& step : steps) {
    diagnosis.patterns.push_back({.pattern = brief_text(step_text(*step.pattern, environment.query)),
                                  .within = step.within,
                                  .is_triple = step.pattern->as<sparql::Triple>() != nullptr,
                                  .solutions = step.solutions});
  }
  count_matches(steps, environment.store, diagnosis.patterns);
  // Once an answer has reached its LIMIT, the steps see no more rows. Only groups have all theirs before that.
  const bool was_cut_by_limit = evaluation.answer().full() && !(has_rows && environment.query.select().grouped);
  if (!ran_to_its_end || was_cut_by_limit) return diagnosis;

  if (has_read_nothing(environment, plan)) diagnosis.hints.push_back(nothing_read_hint(environment, plan));
  if (const auto culprit = find_culprit(steps)) {
    diagnosis.emptied_by = diagnosis.patterns[*culprit].pattern;
    add_hints(steps, *culprit, environment, plan, diagnosis);
  } else if (!has_rows) {
    diagnosis.emptied_by = blame_modifiers(environment.query);
  }
  return diagnosis;
}

}  // namespace wend::query
