#include "evaluation/evaluation.hpp"

#include <algorithm>
#include <deque>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/empty_group.hpp"
#include "sparql/version.hpp"

namespace wend::evaluation {

namespace {

/// Passes on those look-ups of a trial pass that belong to the late nodes of the open pass.
class LateLookups final : public Listener {
 public:
  LateLookups(const Outline& open, const Outline& trial, Listener& listener)
      : open_(open), trial_(trial), listener_(listener) {}

  void wanted(const Wanted& wanted) override {
    for (const NodeId node : open_.late_nodes) {
      if (open_.nodes[node].variable == trial_.nodes[wanted.node].variable) listener_.wanted({node, wanted.iri});
    }
  }

 private:
  const Outline &open_, &trial_;
  Listener& listener_;
};

}  // namespace

namespace {

std::size_t size_of(const sparql::Pattern& pattern);

std::size_t size_of(const sparql::Expression& expression) {
  std::size_t size = 1;
  for (const sparql::Expression& argument : expression.arguments) size += size_of(argument);
  for (const sparql::Pattern& exists : expression.pattern) size += size_of(exists);
  return size;
}

std::size_t size_of(const sparql::Pattern& pattern) {
  std::size_t size = 1;
  for (const sparql::Pattern& operand : pattern.operands) size += size_of(operand);
  for (const sparql::Expression* expression : expressions_of(pattern)) size += size_of(*expression);
  return size;
}

/// The large one has room for the longest chain of operators that the parser lets through. An ordinary query does not
/// take so much address space, which may be limited.
std::size_t stack_size_for(const sparql::Query& query) {
  constexpr std::size_t ordinary_size = 100;
  return std::size_t{size_of(query.pattern) + query.variables.size() <= ordinary_size ? 4U : 32U} << 20U;
}

}  // namespace

class Evaluation::Passes {
 public:
  Passes(const sparql::Query& query, Store& store, const Options& options)
      : query_(query),
        options_(options),
        evaluator_(query.base, options.now, options.random_seed, follows_1_2(query)),
        environment_{store, evaluator_, fiber_, options.remote},
        sealing_(!options.open) {
    if (options.open) {
      const Compiler::Options how{.listener = options.listener, .observed = options.observed};
      open_ = Compiler::compile(query, environment_, how, [this](Row row) { return take_open(row); });
      holds_back_ = !open_->monotone && !is_deterministic(query.pattern);
    }
    if (!streams()) {
      sealed_ = Compiler::compile(query, environment_, {.sealed = true}, [this](Row row) {
        answer_->settle(project(row, *sealed_));
        return !answer_->full();
      });
    }
    answer_.emplace(query, store, open_ && sealed_);
  }

  bool advance() {
    if (!finished()) fiber_.resume();
    return !idle_ && !finished();
  }
  void seal() { sealing_ = true; }
  [[nodiscard]] bool finished() const { return done_ || answer_->full(); }
  Answer& answer() { return *answer_; }
  [[nodiscard]] const Outline& outline() const { return (open_ ? open_ : sealed_)->outline; }
  [[nodiscard]] std::vector<StepCount> step_counts() const {
    return (!open_ || (sealed_ && sealed_->pipeline.entry->rows_passed() > 0) ? sealed_ : open_)->steps.counts();
  }
  [[nodiscard]] bool streams() const { return open_ && open_->monotone; }
  [[nodiscard]] std::uint64_t work_done() const { return environment_.steps; }

  void detour(RowView row, NodeId to, TermId resource, std::uint32_t guess) {
    auto& [entry, values] = detours_.emplace_back(open_->detour_entries.at(to), std::vector(row.begin(), row.end()));
    values[standing] = first_guess + guess;
    values[open_->outline.nodes[to].slot] = resource;
  }
  bool resume_deferred() {
    if (!open_ || finished()) return false;
    const auto undecided = std::ranges::find_if(open_->empty_groups, &EmptyGroup::has_undecided_rows);
    const std::size_t triples = environment_.store.triples.size() + environment_.store.quads.size();
    if (undecided != open_->empty_groups.end()) {
      deferred_ = [group = *undecided] { group->release_rows_without_solution(); };
    } else if (!open_->outline.late_nodes.empty() && std::exchange(triples_at_last_trial_, triples) != triples) {
      deferred_ = [this] { find_late_lookups(); };
    }
    return deferred_ != nullptr;
  }
  void request_tally() { wants_tally_ = true; }
  [[nodiscard]] std::uint64_t tally() const { return tally_; }

  std::vector<std::string> take_exceeded_limits() { return evaluator_.take_exceeded_limits(); }

 private:
  void work() {
    if (open_) run(*open_);
    while (true) {
      idle_ = false;
      while (open_ && !answer_->full() && catch_up()) {
      }
      if (sealing_) break;
      if (std::exchange(wants_tally_, false)) {
        count();
        continue;
      }
      if (deferred_) {
        std::exchange(deferred_, nullptr)();
        continue;
      }
      idle_ = true;
      fiber_.pause();
    }
    if (sealed_ && !answer_->full()) run(*sealed_);
    if (query_.form == sparql::QueryForm::describe) answer_->describe_blank_nodes();
    done_ = true;
  }

  static void run(const Pass& pass) {
    std::vector<TermId> empty(pass.width);
    pass.pipeline.run(empty);
  }

  /// Whether there was anything to do.
  bool catch_up() {
    bool worked = !detours_.empty();
    for (; !detours_.empty(); detours_.pop_front()) detours_.front().first->push(detours_.front().second);
    for (const auto& op : open_->operators) {
      if (!op->behind()) continue;
      worked = true;
      if (!op->catch_up()) break;
    }
    return worked;
  }

  bool take_open(RowView row) {
    const RowView values = project(row, *open_);
    if (row[standing] >= first_guess) {
      options_.listener->predicted(row[standing] - first_guess, values);
      return true;
    }
    bool is_new = true;
    if (row[standing] == proven && !holds_back_) {
      is_new = answer_->add(values);
    } else if (options_.observed && query_.select().distinct) {
      is_new = candidates_.insert(values).second;
    }
    if (options_.observed && !query_.select().grouped) options_.listener->solved(row, values, is_new);
    return !answer_->full();
  }

  void count() {
    const bool distinct = query_.select().distinct && !query_.select().grouped;
    RowSet seen;
    tally_ = 0;
    Pass counting;
    counting = Compiler::compile(query_, environment_, {.sealed = true, .unaggregated = true}, [&](Row row) {
      if (!distinct || seen.insert(project(row, counting)).second) ++tally_;
      return true;
    });
    run(counting);
  }

  /// Runs a sealed pass for nothing but the IRIs on which its patterns hang.
  void find_late_lookups() {
    Pass trial;
    LateLookups listener(open_->outline, trial.outline, *options_.listener);
    trial = Compiler::compile(query_, environment_, {.sealed = true, .listener = &listener}, [](Row) { return true; });
    run(trial);
  }

  RowView project(RowView row, const Pass& pass) {
    values_.clear();
    gather(row, pass.projection, values_);
    return values_;
  }

  const sparql::Query& query_;
  Options options_;
  sparql::Evaluator evaluator_;
  OperatorEnvironment environment_;
  std::optional<Pass> open_, sealed_;
  std::optional<Answer> answer_;
  std::vector<TermId> values_;
  RowSet candidates_;
  std::deque<std::pair<Operator*, std::vector<TermId>>> detours_;
  std::function<void()> deferred_;
  std::optional<std::size_t> triples_at_last_trial_;
  std::uint64_t tally_ = 0;
  bool holds_back_ = false;  ///< The sealed pass could not tell which rows the open one has given.
  bool sealing_, wants_tally_ = false, idle_ = false, done_ = false;
  Fiber fiber_{[this] { work(); }, stack_size_for(query_)};  // Last, so that it unwinds while all else still lives.
};

Evaluation::Evaluation(const sparql::Query& query, Store& store, const Options& options)
    : passes_(std::make_unique<Passes>(query, store, options)) {}
Evaluation::~Evaluation() = default;

bool Evaluation::advance() { return passes_->advance(); }
void Evaluation::seal() { passes_->seal(); }
bool Evaluation::finished() const { return passes_->finished(); }
Answer& Evaluation::answer() { return passes_->answer(); }
const Outline& Evaluation::outline() const { return passes_->outline(); }
std::vector<StepCount> Evaluation::step_counts() const { return passes_->step_counts(); }
bool Evaluation::streams() const { return passes_->streams(); }
std::uint64_t Evaluation::work_done() const { return passes_->work_done(); }
std::vector<std::string> Evaluation::take_exceeded_limits() { return passes_->take_exceeded_limits(); }
void Evaluation::detour(RowView row, NodeId to, TermId resource, std::uint32_t guess) {
  passes_->detour(row, to, resource, guess);
}
bool Evaluation::resume_deferred() { return passes_->resume_deferred(); }
void Evaluation::request_tally() { passes_->request_tally(); }
std::uint64_t Evaluation::tally() const { return passes_->tally(); }

}  // namespace wend::evaluation
