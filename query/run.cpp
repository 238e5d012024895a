#include "query/run.hpp"

#include <boost/describe/enum_to_string.hpp>
#include <exception>
#include <new>
#include <utility>
#include "planner/repeatable.hpp"
#include "sparql/parser.hpp"
#include "sparql/warnings.hpp"

namespace wend::query {

namespace {

using namespace std::chrono_literals;
using planner::Reach;
using protocol::Ending;

/// How long a query that was stopped may work on the rows that it held back, and how long they then wait for credit.
constexpr auto last_pass = 2s;
constexpr auto last_credit = 1s;
/// The crawl starts without the vocabularies that have not come by then.
constexpr auto vocabulary_patience = 10s;

Reach reach_of(const protocol::QueryRequest& request) {
  if (request.reach != Reach::automatic) return request.reach;
  const bool has_sources = !request.data.empty() || Federation::has_sources(request);
  return has_sources && request.seeds.empty() ? Reach::none : Reach::plan;
}

}  // namespace

QueryRun::QueryRun(protocol::Launch launch, Outbox& outbox, Time now, std::chrono::system_clock::time_point date)
    : launch_(std::move(launch)),
      outbox_(outbox),
      began_(now),
      now_(now),
      date_(date),
      reach_(reach_of(launch_.request)) {
  stats_.totals.mode = launch_.request.pruning.mode;
  stats_.totals.random_seed = launch_.request.random_seed;
}

void QueryRun::deliver(protocol::DocumentBatch batch) {
  if (released_) return;
  const Channel channel = channel_of(batch.job);
  for (protocol::Document& document : batch.documents) {
    if (channel == Channel::documents) {
      crawl_.deliver(std::move(document));
    } else if (channel == Channel::contexts) {
      contexts_.deliver(std::move(document));
    } else {
      federation_.deliver(channel, std::move(document));
    }
  }
}

void QueryRun::decided(const heuristics::Decision& decision) {
  if (phase_ == Phase::crawling) lookups_->decided(decision);
}

void QueryRun::grant(std::uint64_t rows) {
  rows_.grant(rows);
  if (last_call_ && phase_ == Phase::draining) last_call_ = now_ + last_credit;
}

void QueryRun::cancel() { stop(Ending::cancelled, "the query was cancelled", "it was cancelled"); }

void QueryRun::tick() {
  if (finished()) return;
  update_stats();
  reported_.seconds = stats_.totals.seconds;
  if (reported_ == stats_.totals) return;
  reported_ = stats_.totals;
  outbox_.tell(protocol::Progress{reported_});
}

bool QueryRun::work(Time now) {
  now_ = now;
  if (finished()) return false;
  try {
    check_budgets();
    return step() && !finished();
  } catch (const std::bad_alloc&) {
    finish({Ending::failed, "the machine has run out of memory"});
  } catch (const std::exception& error) {
    finish({Ending::failed, error.what()});
  }
  return false;
}

bool QueryRun::step() {
  if (!released_) contexts_.resume();
  bool more = false;
  switch (phase_) {
    case Phase::parsing:
      return parse();
    case Phase::loading:
      return load_and_plan();
    case Phase::preparing:
      more = prepare();
      break;
    case Phase::crawling:
      more = crawl();
      break;
    case Phase::sealed:
      return evaluate();
    case Phase::draining:
      return drain();
    case Phase::finished:
      return false;
  }
  if (released_ || rows_.full()) return more;
  if (auto order = crawl_.take_order()) outbox_.order(std::move(*order));
  return more || contexts_.has_news();
}

bool QueryRun::parse() {
  protocol::QueryRequest& request = launch_.request;
  auto query = sparql::parse_query(request.text, request.base);
  if (!query) {
    const Error& error = query.error();
    finish({Ending::bad_query, sparql::show_error(error, request.text), error.line, error.column});
    return false;
  }
  query_ = std::move(*query);
  for (std::string& warning : sparql::warnings_about(query_)) stats_.warn("", std::move(warning));
  repeatable_ = planner::gives_same_rows_again(query_);
  dataset_.emplace(request, query_, store_, contexts_, stats_);
  phase_ = Phase::loading;
  return true;
}

bool QueryRun::load_and_plan() {
  Result<bool> loaded = dataset_->load_files();
  if (loaded && *loaded) loaded = federation_.prepare(query_, dataset_->is_declared(), now_);
  if (!loaded) finish({Ending::failed, loaded.error().describe()});
  if (!loaded || !*loaded) return contexts_.has_news();
  plan();
  phase_ = Phase::preparing;
  return true;
}

void QueryRun::plan() {
  const protocol::QueryRequest& request = launch_.request;
  const bool open = reach_ != Reach::none || !request.seeds.empty() || !request.follow.empty();
  planner::OtherSources others{.documents = open};
  if (dataset_->has_files() || dataset_->is_declared()) {
    others.files = [this](const sparql::Triple& pattern) { return store_.count(pattern); };
  }
  federation_.plan(query_, store_, others, explanation_);
  if (federation_.remote() != nullptr && request.pruning.mode != heuristics::Mode::exact) {
    stats_.warn("", "nothing is pruned in a query that asks endpoints");
    stats_.totals.mode = launch_.request.pruning.mode = heuristics::Mode::exact;
  }

  lookups_.emplace(request, reach_, query_, store_, crawl_, traversal_, stats_, outbox_);
  const auto first_own = static_cast<rdf::TermId>(store_.dictionary.size());
  evaluation_.emplace(query_, store_,
                      evaluation::Evaluation::Options{.open = open || federation_.remote() != nullptr,
                                                      .listener = reach_ == Reach::none ? nullptr : &*lookups_,
                                                      .observed = lookups_->may_prune(),
                                                      .now = date_,
                                                      .random_seed = request.random_seed,
                                                      .remote = federation_.remote()});
  const evaluation::Outline& outline = evaluation_->outline();
  traversal_.read_outline(outline, first_own, dataset_->is_declared());
  if (outline.reads_named_graphs) dataset_->name_documents();
  if (outline.reads_named_graphs && !open && dataset_->has_files() && !dataset_->is_declared() &&
      store_.names.size() == 0) {
    stats_.warn("", "GRAPH matches nothing: all graphs of a --data file go to the default graph; use --named IRI=FILE");
  }
  if (federation_.has_datasets() && !outline.reads_named_graphs) traversal_.leave_to(federation_.datasets());
  lookups_->prepare(*evaluation_);
  if (!request.explain) dataset_->fetch_graphs(crawl_);
  explanation_.reach = boost::describe::enum_to_string(reach_, "");
  explanation_.starts = traversal_.start_iris();
  explanation_.steps = outline.steps;
}

bool QueryRun::prepare() {
  if (crawl_.out_of_budget()) {
    seal();
    return true;
  }
  if ((now_ < began_ + vocabulary_patience && lookups_->awaits_vocabulary()) || crawl_.lookups() > 0) return false;
  explanation_.annotations = lookups_->start();
  outbox_.tell(protocol::Started{evaluation_->answer().head(), std::move(explanation_)});
  if (launch_.request.explain) {
    finish({});
    return false;
  }
  traversal_.start();
  phase_ = Phase::crawling;
  return true;
}

bool QueryRun::crawl() {
  bool more = evaluate();
  if (phase_ != Phase::crawling || rows_.full()) return more;
  more = lookups_->proceed(!more) || more;
  more = federation_.proceed(!more && crawl_.lookups() == 0, now_) || more;
  if (more || !(out_of_budget() || (crawl_.lookups() == 0 && lookups_->done() && federation_.idle()))) return more;
  seal();
  return true;
}

void QueryRun::seal() {
  if (out_of_budget()) {
    const std::string budget = std::to_string(launch_.request.budgets.max_documents);
    outcome_ = {Ending::cut_short, "the budget of " + budget + " documents has run out"};
    stats_.incomplete("the budget of documents ran out");
  } else if (traversal_.all_seeds_failed() && !dataset_->has_files() && federation_.remote() == nullptr &&
             stats_.totals.documents == 0) {
    return finish({Ending::failed, "no starting document could be read"});
  }
  if (phase_ == Phase::preparing) outbox_.tell(protocol::Started{evaluation_->answer().head(), explanation_});
  release_jobs();
  rows_.add(lookups_->conclude(), true);
  evaluation_->seal();
  phase_ = Phase::sealed;
}

bool QueryRun::evaluate() {
  rows_.send();
  if (rows_.full()) return false;
  const bool more = evaluation_->advance();
  for (const std::string& limit : evaluation_->take_exceeded_limits()) {
    stats_.warn("", limit + ", so a call has no value");
    stats_.incomplete("some values are past a limit");
  }
  const std::optional<protocol::Finished>& verdict = federation_.verdict();
  if (verdict && verdict->ending == Ending::failed) {
    finish(*verdict);
    return false;
  }
  rows_.add(evaluation_->answer().take(), false);
  rows_.send();
  if (stats_.totals.rows > 0 && stats_.totals.first_row_seconds == 0) stats_.totals.first_row_seconds = seconds();
  if (!evaluation_->finished()) return more;
  // With its LIMIT reached by rows that nothing can take back, an answer lacks nothing.
  if (phase_ == Phase::crawling && evaluation_->answer().full()) stats_.make_complete();
  if (verdict && !stats_.totals.complete && outcome_.ending == Ending::answered) outcome_ = *verdict;
  release_jobs();
  phase_ = Phase::draining;
  if (last_call_) last_call_ = now_ + last_credit;
  return true;
}

bool QueryRun::drain() {
  rows_.send();
  if (rows_.waiting() == 0 || (last_call_ && now_ >= *last_call_)) finish(outcome_);
  return false;
}

void QueryRun::check_budgets() {
  const protocol::Budgets& budgets = launch_.request.budgets;
  if (seconds() >= budgets.timeout) stop(Ending::cut_short, "the time budget has run out", "the time ran out");
  const bool too_large = phase_ < Phase::draining && bytes() > budgets.max_memory;
  if (too_large) {
    stop(Ending::cut_short,
         "the query has outgrown its memory budget of " + std::to_string(budgets.max_memory) + " bytes",
         "the memory budget ran out");
  }
  if (phase_ == Phase::sealed && (too_large || (last_call_ && now_ >= *last_call_))) {
    phase_ = Phase::draining;
    last_call_ = now_ + last_credit;
  }
}

void QueryRun::stop(Ending ending, std::string message, std::string_view reason) {
  if (finished() || last_call_) return;
  stats_.incomplete(reason);
  release_jobs();
  const bool holds_rows_back = phase_ == Phase::crawling && !evaluation_->streams();
  if (holds_rows_back) evaluation_->seal();
  if (phase_ == Phase::preparing) outbox_.tell(protocol::Started{evaluation_->answer().head(), explanation_});
  outcome_ = {ending, std::move(message)};
  phase_ = holds_rows_back ? Phase::sealed : Phase::draining;
  last_call_ = now_ + (holds_rows_back ? last_pass : last_credit);
}

void QueryRun::finish(protocol::Finished finished) {
  release_jobs();
  if (finished.ending == Ending::failed || finished.ending == Ending::bad_query) stats_.incomplete("the query failed");
  update_stats();
  finished.stats = stats_.totals;
  phase_ = Phase::finished;
  outbox_.tell(std::move(finished));
}

void QueryRun::release_jobs() {
  if (std::exchange(released_, true)) return;
  for (std::uint8_t channel = 0; channel < channels; ++channel)
    outbox_.release(job_of(launch_.query, Channel{channel}));
}

void QueryRun::update_stats() {
  protocol::Stats& stats = stats_.totals;
  stats.seconds = seconds();
  stats.triples = std::max(store_.triples.size(), store_.quads.size());
  stats.in_flight = released_ ? 0 : crawl_.in_flight() + federation_.in_flight();
  if (lookups_) stats.pruning = lookups_->report();
}

std::size_t QueryRun::bytes() const {
  return store_.bytes() + crawl_.bytes() + contexts_.bytes() + federation_.bytes() +
         (evaluation_ ? evaluation_->bytes() : 0) + (lookups_ ? lookups_->bytes() : 0);
}

protocol::Load QueryRun::load() const {
  if (finished()) return {};
  return {.bytes = bytes(), .lookups_waiting = released_ ? 0 : crawl_.waiting(), .rows_waiting = rows_.waiting()};
}

void QueryRun::read(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples) {
  if (lookup.purpose == LookupPurpose::vocabulary) return lookups_->read_vocabulary(triples);
  dataset_->add(lookup, url, triples);
}

void QueryRun::ended(const Lookup& lookup, bool failed) {
  traversal_.ended(lookup, failed);
  lookups_->ended(lookup);
}

}  // namespace wend::query
