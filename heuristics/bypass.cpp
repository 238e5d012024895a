#include "heuristics/bypass.hpp"

#include <algorithm>
#include <cmath>

namespace wend::heuristics {

namespace {

/// A bypass is adopted on no fewer results than these, and judged on no fewer checked rows.
constexpr std::uint64_t least_evidence = 40;

bool may_guess(const PruningTask& task) {
  const sparql::Select& select = task.query.select();
  return task.settings.links && (task.settings.mode == Mode::paper || task.settings.guess) &&
         task.query.form == sparql::QueryForm::select && task.evaluation.streams() && !select.limit &&
         select.offset == 0;
}

}  // namespace

Bypass::Bypass(const PruningTask& task, const ContextGraph& graph, const LinkStructures& links)
    : task_(task), graph_(graph), links_(links), random_(~task.seed), allowed_(may_guess(task)) {}

bool Bypass::may_skip(NodeId node) const {
  return allowed_ && graph_.node(node).parent && !graph_.node(node).detours.empty();
}

void Bypass::review(const std::function<void(ContextId)>& fetch, const std::function<void(NodeId, TermId)>& look_up) {
  if (!attempt_) return adopt();
  for (const auto& [guess, want] : std::exchange(attempt_->wants, {})) {
    if (attempt_->cases[guess].predictions.empty()) look_up(want.node, want.iri);
  }
  judge_checks(fetch);
  if (reports_.back().checked < least_evidence) return;
  if (fails()) return drop();
  reports_.back().verdict = agrees(0) ? Verdict::verified : Verdict::adopted;
  if (rows_.size() > attempt_->rows_at_recount + attempt_->rows_at_recount / 64) recount();
}

bool Bypass::agrees(double leeway) const {
  const auto checked = static_cast<double>(reports_.back().checked);
  return static_cast<double>(reports_.back().agreed) + leeway * std::sqrt(checked) >=
         task_.settings.min_agreement * checked;
}

void Bypass::recount() {
  attempt_->rows_at_recount = rows_.size();
  attempt_->proven_anyway = 0;
  for (const Case& its_case : attempt_->cases) {
    const auto found = proven_through_.find(its_case.context);
    if (its_case.is_check || found == proven_through_.end()) continue;
    for (const rdf::Position row : found->second) attempt_->proven_anyway += its_case.predictions.contains(row) ? 0 : 1;
  }
}

bool Bypass::fails() const {
  const auto agreed = static_cast<double>(reports_.back().agreed);
  const auto missed = static_cast<double>(attempt_->missed);
  // A few checks may fall a little short by chance. The bypass then stays unverified, and is checked further.
  if (!agrees(reports_.back().checked < 5 * least_evidence ? 1.2 : 0)) return true;
  // Under a promise it also fails if it plainly hides more than the recall allows.
  return task_.settings.mode == Mode::adaptive &&
         missed - 3 * std::sqrt(missed) > (1 - task_.settings.recall) * (agreed + missed);
}

bool Bypass::may_lead_to(NodeId to) const {
  if (attempt_) return attempt_->link.to == to;
  return std::ranges::any_of(graph_.nodes(), [&](NodeId skipped) {
    if (!may_skip(skipped) || std::ranges::count(graph_.node(skipped).detours, to) == 0) return false;
    return links_.result_pairs(*graph_.node(skipped).parent, to) < least_evidence;
  });
}

void Bypass::check_more() {
  Attempt& attempt = *attempt_;
  if (!attempt.open_checks.empty()) return;
  const std::size_t wanted = std::min(attempt.cases.size(), attempt.checks + attempt.checks / 2 + 1);
  while (attempt.checks < wanted) {
    const auto guess = static_cast<std::uint32_t>(random_.below(attempt.cases.size()));
    if (std::exchange(attempt.cases[guess].is_check, true)) continue;
    ++attempt.checks;
    attempt.open_checks.push_back(guess);
    for (const rdf::Position row : attempt.cases[guess].predictions) {
      if (row_states_[row] != RowState::counted) continue;
      row_states_[row] = RowState::predicted;
      --attempt.unproven;
    }
  }
  recount();
  has_new_work_ = true;
}

void Bypass::adopt() {
  for (const NodeId skipped : graph_.nodes()) {
    if (!may_skip(skipped)) continue;
    const NodeId from = *graph_.node(skipped).parent;
    for (const NodeId to : graph_.node(skipped).detours) {
      const auto found = links_.strongest(from, to);
      const bool is_strong = found && found->pairs >= least_evidence &&
                             found->results >= task_.settings.min_agreement &&
                             found->results >= task_.settings.ratio * found->no_results;
      if (!is_strong || !tried_.emplace(from, to).second) continue;
      attempt_ = Attempt{found->link, skipped, guesses_};
      reports_.push_back(
          {LinkUse::bypass, graph_.node(from).name, task_.name_of(found->link.edge), graph_.node(to).name});
      return;
    }
  }
}

bool Bypass::intercepts(ContextId context, const ContextPath& above, RowView row) {
  if (!attempt_ || graph_[context].node != attempt_->skipped) return false;
  Attempt& attempt = *attempt_;
  const auto from = std::ranges::find(above, attempt.link.from, [this](ContextId id) { return graph_[id].node; });
  if (from == above.end() || !graph_[*from].is_read()) return false;
  std::vector<TermId> targets;
  attempt.link.follow(task_.store, graph_[*from].iri, [&](TermId target) { targets.push_back(target); });
  if (targets.empty()) return false;

  const auto [entry, is_new] = attempt.case_of.try_emplace(*from, static_cast<std::uint32_t>(attempt.cases.size()));
  const std::uint32_t guess = entry->second;
  if (is_new) {
    const bool is_in_doubt = reports_.back().checked >= least_evidence && !is_verified();
    const bool is_check =
        attempt.checks < least_evidence || is_in_doubt || random_.with_chance(task_.settings.verify_share);
    attempt.cases.push_back({*from, is_check});
    ++guesses_;
    if (is_check) attempt.open_checks.push_back(guess);
    if (is_check) ++attempt.checks;
  }
  for (const TermId target : targets)
    task_.evaluation.detour(row, attempt.link.to, target, attempt.first_guess + guess);
  has_new_work_ = true;
  return !attempt.cases[guess].is_check;
}

void Bypass::wanted(const evaluation::Wanted& wanted) {
  const std::uint32_t guess = wanted.row[evaluation::standing] - evaluation::first_guess;
  if (!attempt_ || guess < attempt_->first_guess) return;
  attempt_->wants.push_back({guess - attempt_->first_guess, {wanted.node, wanted.iri}});
}

ContextId Bypass::predicted(std::uint32_t guess, RowView values) {
  if (!attempt_ || guess < attempt_->first_guess) return no_context;
  Case& its_case = attempt_->cases[guess - attempt_->first_guess];
  const rdf::Position row = number_of(values);
  its_case.predictions.insert(row);
  if (its_case.is_check || row_states_[row] != RowState::predicted) return no_context;
  row_states_[row] = RowState::counted;
  ++attempt_->unproven;
  return its_case.context;
}

bool Bypass::proven(const ContextPath& path, RowView values) {
  if (!allowed_ || std::ranges::none_of(graph_.nodes(), [this](NodeId node) { return may_skip(node); })) return false;
  const rdf::Position row = number_of(values);
  for (const ContextId context : path) {
    const auto starts_here = [&](NodeId node) {
      return may_skip(node) && graph_.node(node).parent == graph_[context].node;
    };
    if (std::ranges::any_of(graph_.nodes(), starts_here)) proven_through_[context].insert(row);
  }
  const bool had_counted = std::exchange(row_states_[row], RowState::proven) == RowState::counted;
  if (had_counted) --attempt_->unproven;
  return had_counted;
}

void Bypass::judge_checks(const std::function<void(ContextId)>& fetch) {
  std::erase_if(attempt_->open_checks, [&](std::uint32_t guess) {
    const Case& its_case = attempt_->cases[guess];
    graph_.for_each_below(its_case.context, fetch);
    if (!is_explored(its_case.context)) return false;
    const std::set<rdf::Position>& truth = proven_through_[its_case.context];
    const auto agreed = static_cast<std::uint64_t>(
        std::ranges::count_if(its_case.predictions, [&](rdf::Position row) { return truth.contains(row); }));
    reports_.back().checked += truth.size() + its_case.predictions.size() - agreed;
    reports_.back().agreed += agreed;
    attempt_->missed += truth.size() - agreed;
    return true;
  });
}

void Bypass::close() {
  if (attempt_ && !is_verified()) drop();
  allowed_ = allowed_ && attempt_;
}

void Bypass::drop() {
  reports_.back().verdict = Verdict::dropped;
  std::ranges::replace(row_states_, RowState::counted, RowState::predicted);
  attempt_.reset();
  dropped_ = true;
}

double Bypass::right_guesses() const {
  if (!is_verified()) return 0;
  const LinkReport& report = reports_.back();
  return static_cast<double>(attempt_->unproven * report.agreed) /
         static_cast<double>(report.checked - attempt_->missed + 1);
}

double Bypass::hidden_rows(double deviations) const {
  if (!attempt_) return 0;
  const auto missed = static_cast<double>(attempt_->missed);
  const auto unchecked = static_cast<double>(attempt_->cases.size() - attempt_->checks);
  const auto judged = static_cast<double>(attempt_->checks - attempt_->open_checks.size());
  const double unpredicted = unchecked * (missed + deviations * std::sqrt(missed + 1)) / std::max(judged, 1.0);
  return std::max(0.0, unpredicted - static_cast<double>(attempt_->proven_anyway));
}

evaluation::RowBatch Bypass::guesses() const {
  evaluation::RowBatch batch;
  if (!is_verified()) return batch;
  std::set<rdf::Position> given;
  for (const Case& its_case : attempt_->cases) {
    if (its_case.is_check || is_explored(its_case.context)) continue;
    for (const rdf::Position row : its_case.predictions) {
      if (row_states_[row] == RowState::proven || (task_.query.select().distinct && !given.insert(row).second))
        continue;
      batch.terms.insert(batch.terms.end(), rows_[row].begin(), rows_[row].end());
      ++batch.count;
    }
  }
  return batch;
}

rdf::Position Bypass::number_of(RowView values) {
  const auto [row, is_new] = rows_.insert(values);
  if (is_new) row_states_.push_back(RowState::predicted);
  return row;
}

bool Bypass::is_explored(ContextId context) const {
  bool explored = true;
  graph_.for_each_below(context, [&](ContextId below) { explored = explored && graph_[below].is_read(); });
  return explored;
}

}  // namespace wend::heuristics
