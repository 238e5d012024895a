#include "query/run.hpp"

#include <algorithm>
#include <utility>

#include "planner/monotone.hpp"
#include "planner/repeatable.hpp"
#include "query/diagnosis/diagnosis.hpp"
#include "sparql/parser.hpp"

namespace wend::query {
namespace {

using protocol::Ending;

/// How long a query that was stopped may work on the rows that it held back, and how long they then wait for credit.
constexpr std::chrono::seconds sealed_pass_grace{2};
constexpr std::chrono::seconds credit_grace{1};

}  // namespace

QueryRun::QueryRun(protocol::Launch launch, SharedState shared, Outbox& outbox, Time now,
                   std::chrono::system_clock::time_point date)
    : first_credit_{launch.credit, launch.byte_credit},
      environment_(std::move(launch), std::move(shared), outbox),
      began_(now),
      now_(now) {
  stats_.mode = environment_.request.pruning.mode;
  stats_.random_seed = plan_.evaluation.random_seed = environment_.request.random_seed;
  plan_.evaluation.now = date;
  const protocol::QueryRequest& request = environment_.request;
  memory().adopt(request.text);
  for (const auto* files : {&request.data, &request.void_files}) {
    for (const protocol::LocalFile& file : *files) memory().adopt(file.bytes);
  }
}

void QueryRun::deliver(protocol::DocumentBatch batch) {
  if (batch.shortage != memory::Shortage::none && !environment_.jobs.is_closed()) interrupt(now_, batch.shortage);
  environment_.jobs.deliver(std::move(batch));
}

void QueryRun::decided(const heuristics::Decision& decision) {
  if (phase_ != Phase::reading) return;
  for (const auto& source : sources_) source->decided(decision);
}

void QueryRun::grant(protocol::Grant grant) {
  rows_.grant(grant);
  if (grace_end_ && phase_ == Phase::draining) grace_end_ = now_ + credit_grace;
}

void QueryRun::cancel() { stop(Ending::cancelled, Cause::cancelled, "the query was cancelled"); }

void QueryRun::tick() {
  if (finished()) return;
  update_stats(true);
  reported_.seconds = stats_.seconds;
  if (reported_ == stats_) return;
  reported_ = stats_;
  environment_.outbox.tell(protocol::Progress{reported_});
}

bool QueryRun::work(Time now) {
  now_ = now;
  environment_.tracer.set_time(seconds());
  if (finished()) return false;
  check_budgets();
  const Result<bool> more = finished() ? false : step();
  if (!more) fail(more.error().describe());
  // The trace goes out while the query runs.
  return !finished() && ((phase_ < Phase::draining && reports_.send()) || *more);
}

bool QueryRun::is_overdue(Time now, bool is_cancelled) const {
  if (grace_end_) return now >= *grace_end_;
  return is_cancelled || environment_.budget.check_time(std::chrono::duration<double>(now - began_).count());
}

void QueryRun::interrupt(Time now, memory::Shortage shortage) {
  now_ = now;
  if (finished()) return;
  if (shortage == memory::Shortage::process) return fail("the machine has run out of memory");
  const Budget& budget = environment_.budget;
  const auto overrun = shortage == memory::Shortage::budget ? budget.memory_overrun() : budget.check_time(seconds());
  if (overrun) stop(Ending::cut_short, overrun->cause, overrun->message);
  if (std::exchange(interrupted_, true)) return finish(stopped_.value());
  const auto is_sound = [](const auto& source) { return source->check().has_value(); };
  if (evaluation_ && std::ranges::all_of(sources_, is_sound)) rows_.add(evaluation_->answer().take(), false);
  diagnosed_ = true;  // The counts of an abandoned step would give a false diagnosis.
  phase_ = Phase::draining;
  grace_end_ = now_ + credit_grace;
}

Result<bool> QueryRun::step() {
  if (phase_ == Phase::parsing) return parse();
  if (phase_ == Phase::sealed) return evaluate();
  if (phase_ == Phase::draining) return drain();

  environment_.contexts.advance();
  Result<bool> more = phase_ == Phase::loading ? load_sources() : phase_ == Phase::preparing ? prepare() : read();
  if (!more || *more || phase_ >= Phase::sealed) return more;
  if (environment_.contexts.has_work()) return true;
  if (rows_.full() || !environment_.is_out_of_budget()) return false;

  auto [cause, message] = environment_.budget.document_overrun();
  if (phase_ == Phase::loading) {
    stop(Ending::cut_short, cause, std::move(message));
    return true;
  }
  environment_.completeness.add(cause, std::move(message));
  return seal();
}

Result<bool> QueryRun::parse() {
  const protocol::QueryRequest& request = environment_.request;
  auto query = sparql::parse_query(
      request.text, request.base,
      request.strict_prefixes ? sparql::KnownPrefixes::declared : sparql::KnownPrefixes::well_known);
  if (!query) {
    const Error& error = query.error();
    finish({Ending::bad_query, sparql::show_error(error, request.text), error.line, error.column});
    return false;
  }
  environment_.query = std::move(*query);
  repeatable_ = planner::gives_same_rows_again(environment_.query);
  sources_ = make_sources(environment_, dataset_.emplace(request, environment_.query));
  phase_ = Phase::loading;
  return true;
}

Result<bool> QueryRun::load_sources() {
  for (; sources_ready_ < sources_.size(); ++sources_ready_) {
    const Result<Source::Progress> progress = sources_[sources_ready_]->load(now_);
    if (!progress) return failure(progress.error());
    if (*progress != Source::Progress::done) return *progress == Source::Progress::working;
  }
  plan();
  sources_ready_ = 0;
  phase_ = Phase::preparing;
  return true;
}

void QueryRun::plan() {
  for (const auto& source : sources_) source->offer(plan_);
  for (const auto& source : sources_) source->plan(plan_);
  evaluation_.emplace(environment_.query, environment_.store, plan_.evaluation);
  environment_.observations = {};  // Descriptions of datasets are no data.
  environment_.tracer.set_outline(evaluation_->outline());
  plan_.explanation.steps = evaluation_->outline().steps;
  if (!planner::is_monotone(environment_.query.pattern)) environment_.completeness.set_non_monotone();
  for (const auto& source : sources_) source->attach(*evaluation_, plan_);
}

Result<bool> QueryRun::prepare() {
  for (; sources_ready_ < sources_.size(); ++sources_ready_) {
    const Source::Progress progress = sources_[sources_ready_]->prepare(now_);
    if (progress != Source::Progress::done) return progress == Source::Progress::working;
  }
  announce_start();
  if (environment_.request.explain) {
    finish({});
    return false;
  }
  phase_ = Phase::reading;
  return true;
}

void QueryRun::announce_start() {
  environment_.outbox.tell(protocol::Started{evaluation_->answer().head(), plan_.explanation});
}

Result<bool> QueryRun::read() {
  Result<bool> evaluates = evaluate();
  if (!evaluates || phase_ != Phase::reading || rows_.full()) return evaluates;
  bool more = *evaluates;
  for (const auto& source : sources_) {
    Result<bool> works = source->advance({now_, !more, sources_idle(source.get())});
    if (!works) return works;
    more = more || *works;
  }
  if (more || !sources_idle()) return more;
  return evaluation_->resume_deferred() ? true : seal();
}

Result<bool> QueryRun::seal() {
  for (const auto& source : sources_) {
    Result<evaluation::RowBatch> guesses = source->conclude();
    if (!guesses) return failure(guesses.error());
    rows_.add(std::move(*guesses), true);
  }
  if (phase_ == Phase::preparing) announce_start();
  environment_.jobs.close();
  evaluation_->seal();
  phase_ = Phase::sealed;
  return true;
}

Result<bool> QueryRun::evaluate() {
  rows_.send();
  if (rows_.full()) return false;
  const bool more = evaluation_->advance();
  for (const std::string& limit : evaluation_->take_exceeded_limits()) {
    environment_.stats.warn("", limit + ", so a call has no value", true);
    environment_.completeness.add(Cause::value_limit);
  }
  for (const auto& source : sources_) {
    if (const Result<> checked = source->check(); !checked) return failure(checked.error());
  }
  rows_.add(evaluation_->answer().take(), false);
  rows_.send();
  if (stats_.rows > 0 && stats_.first_row_seconds == 0) stats_.first_row_seconds = seconds();
  if (!evaluation_->finished()) return more;
  // While triples still arrive, only rows that none can take back are given.
  if (phase_ == Phase::reading && evaluation_->answer().full()) environment_.completeness.limit_reached();
  environment_.jobs.close();
  phase_ = Phase::draining;
  if (grace_end_) grace_end_ = now_ + credit_grace;
  return true;
}

bool QueryRun::drain() {
  rows_.send();
  auto cut_short = environment_.completeness.cut_short();
  if (!std::exchange(diagnosed_, true) && evaluation_) {
    reports_.start_saving();
    stats_.diagnosis =
        diagnose(environment_, plan_, *evaluation_, !stopped_ && !cut_short, stats_.rows + rows_.waiting() > 0);
  }
  if (reports_.send()) return true;
  if ((rows_.waiting() > 0 || !reports_.done()) && !(grace_end_ && now_ >= *grace_end_)) return false;
  finish(stopped_ ? *stopped_ : cut_short ? protocol::Finished{Ending::cut_short, *cut_short} : protocol::Finished{});
  return false;
}

void QueryRun::check_budgets() {
  const Budget& budget = environment_.budget;
  const memory::Shortage shortage = memory().shortage();
  if (shortage == memory::Shortage::process) return interrupt(now_, shortage);
  const bool too_large = shortage == memory::Shortage::budget && phase_ < Phase::draining;
  for (const auto& overrun :
       {budget.check_time(seconds()), too_large ? std::optional(budget.memory_overrun()) : std::nullopt}) {
    if (overrun) stop(Ending::cut_short, overrun->cause, overrun->message);
  }
  if (phase_ == Phase::sealed && (too_large || (grace_end_ && now_ >= *grace_end_))) {
    phase_ = Phase::draining;
    grace_end_ = now_ + credit_grace;
  }
}

void QueryRun::stop(Ending ending, Cause cause, std::string message) {
  if (finished() || stopped_) return;
  environment_.completeness.add(cause);
  environment_.jobs.close();
  const bool holds_rows_back = phase_ == Phase::reading && !evaluation_->streams();
  if (holds_rows_back) evaluation_->seal();
  if (phase_ == Phase::preparing) announce_start();
  stopped_ = {ending, std::move(message)};
  phase_ = holds_rows_back ? Phase::sealed : Phase::draining;
  grace_end_ = now_ + (holds_rows_back ? sealed_pass_grace : credit_grace);
}

void QueryRun::finish(protocol::Finished finished) {
  environment_.jobs.close();
  reports_.flush_trace();
  const bool has_failed = finished.ending == Ending::failed || finished.ending == Ending::bad_query;
  if (has_failed) environment_.completeness.add(Cause::failed);
  update_stats(finished.ending != Ending::answered);
  finished.stats = stats_;
  if (!has_failed) {
    for (const auto& source : sources_) source->memorize();
    environment_.memory.commit();
  }
  phase_ = Phase::finished;
  environment_.outbox.tell(std::move(finished));
}

void QueryRun::update_stats(bool is_cut) {
  stats_.seconds = seconds();
  stats_.triples = std::max(environment_.store.triples.size(), environment_.store.quads.size());
  stats_.in_flight = environment_.jobs.in_flight();
  stats_.estimated_recall = 1;
  environment_.completeness.report(stats_);
  for (const auto& source : sources_) source->report(stats_);
  if (is_cut) stats_.estimated_recall = share_found();
}

/// The share of the answer that the client has, if the query ends now.
double QueryRun::share_found() const {
  if (stats_.rows == 0) return 0;
  double share = 1;
  for (const auto& source : sources_) share *= source->share_read();
  // Where something is missing and nothing tells how much, as in the middle of a join, a half is the median guess.
  if (share == 1 && (!evaluation_->finished() || rows_.waiting() == 0)) share = 0.5;
  return share * static_cast<double>(stats_.rows) / static_cast<double>(stats_.rows + rows_.waiting());
}

bool QueryRun::sources_idle(const Source* but_for) const {
  return std::ranges::all_of(sources_, [&](const auto& source) { return source.get() == but_for || source->idle(); });
}

protocol::Load QueryRun::load() const {
  if (finished()) return {};
  protocol::Load load{.bytes = memory().used(), .rows_waiting = rows_.waiting()};
  if (environment_.jobs.is_closed()) return load;
  for (const auto& source : sources_) load.lookups_waiting += source->waiting();
  return load;
}

}  // namespace wend::query
