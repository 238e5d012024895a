#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "planner/federation/void_store.hpp"
#include "planner/late_optional.hpp"
#include "query/links/link_queue.hpp"
#include "query/links/pruning_obstacles.hpp"
#include "query/links/pruning_policy.hpp"
#include "query/links/vocabulary_loader.hpp"
#include "query/sources/source.hpp"

namespace wend::query {
namespace {

using heuristics::Mode;
using planner::Reach;

/// The crawl starts without the vocabularies that have not come by then.
constexpr std::chrono::seconds vocabulary_patience{10};

/// The documents of the web: the query's starts, the graphs of FROM, and all that the link extractors lead to.
///
///     evaluation, documents, triples -> extractors -> link queue (with its policy) -> crawl -> store
class DocumentSource final : public Source, evaluation::Listener, Crawl::Listener {
 public:
  DocumentSource(Environment& environment, RdfDataset& dataset) : environment_(environment), dataset_(dataset) {
    for (const std::string& seed : request_.seeds) seeds_.push_back(intern(seed));
  }

  void offer(Plan& plan) override {
    const bool has_other_sources = plan.has_files || plan.brings_datasets;
    if (reach_ == Reach::automatic) reach_ = has_other_sources && seeds_.empty() ? Reach::none : Reach::plan;
    plan.others.documents = reach_ != Reach::none || !seeds_.empty() || !request_.follow.empty();
  }

  void plan(Plan& plan) override {
    const bool asks_endpoints = plan.evaluation.remote != nullptr;
    has_other_data_ = plan.has_files || asks_endpoints;
    plan.evaluation.open |= plan.others.documents;
    plan.evaluation.listener = reach_ == Reach::none ? nullptr : this;
    obstacle_ = pruning_obstacle(request_.pruning, reach_, asks_endpoints);
    if (asks_endpoints) environment_.stats.totals.mode = Mode::exact;
    plan.evaluation.observed = obstacle_.empty() && reach_ == Reach::plan && request_.pruning.prunes();
    prunes_paths_ = plan.evaluation.observed && request_.pruning.mode == Mode::adaptive && request_.pruning.paths;
    if (plan.evaluation.observed && request_.pruning.late_optional)
      deferred_ = planner::defer_optionals(environment_.query);
    first_own_term_ = static_cast<rdf::TermId>(store_.dictionary.size());
  }

  void attach(evaluation::Evaluation& evaluation, Plan& plan) override {
    evaluation_ = &evaluation;
    explanation_ = &plan.explanation;
    const evaluation::Outline& outline = evaluation.outline();
    queue_.set_own_terms(first_own_term_, static_cast<rdf::TermId>(store_.dictionary.size()));
    extractors_ = make_extractors({environment_, outline, reach_, queue_, plan.evaluation.now});
    const bool has_start = !outline.starts.empty() || !seeds_.empty() || dataset_.is_declared();
    starts_ = has_start ? outline.starts : outline.class_starts;
    if (plan.datasets != nullptr && !outline.reads_named_graphs) leave_to(*plan.datasets);

    // A pruner learns from the vocabularies, and from the triples that the query does not name.
    will_prune_ = plan.evaluation.observed && std::ranges::any_of(outline.nodes, &evaluation::QueryNode::prunable);
    if (will_prune_ || request_.explain) {
      vocabularies_.emplace(environment_.query, crawl_);
    } else if (!saves_) {
      rdf::PackedTerms patterns = outline.usable;
      for (const auto& extractor : extractors_) extractor->name_triples(patterns);
      crawl_.keep_only(std::move(patterns));
    }
    if (!request_.explain) fetch_graphs();
    explain_starts();
    explain_obstacles();
    for (const auto& extractor : extractors_) extractor->explain(plan.explanation);
  }

  Progress prepare(Time now) override {
    if (!vocabularies_due_) vocabularies_due_ = now + vocabulary_patience;
    const bool fetches_vocabularies = vocabularies_ && request_.pruning.vocabulary && reach_ != Reach::none;
    if ((fetches_vocabularies && now < *vocabularies_due_ && vocabularies_->advance()) || crawl_.open_lookups() > 0) {
      crawl_.send_requests();
      return Progress::waiting;
    }
    if (vocabularies_) {
      vocabularies_->analysis().annotate();
      explanation_->annotations = vocabularies_->analysis().annotations();
    }
    if (will_prune_) queue_.set_policy(pruning_.emplace(environment_, crawl_, *evaluation_, vocabularies_->analysis()));
    for (const evaluation::Start& start : starts_) queue_.add_start(start.iri, start.node);
    for (const rdf::TermId seed : seeds_) queue_.add_start(seed, std::nullopt);
    return Progress::done;
  }

  Result<bool> advance(const Turn& turn) override {
    bool more = pass_links_on();
    if (!more && pruning_ && turn.is_evaluated) {
      more = pruning_->pruner().step();
      more = pass_links_on() || more;
    }
    if (!more && turn.is_evaluated && turn.others_idle && idle()) {
      more = std::ranges::any_of(extractors_, [&](const auto& rule) { return rule->resume_deferred(queue_); });
    }
    crawl_.send_requests();
    return more;
  }

  Result<evaluation::RowBatch> conclude() override {
    if (idle() && all_seeds_failed()) return failure("no starting document could be read");
    for (const auto& extractor : extractors_) extractor->conclude();
    if (!pruning_ || !pruning_->pruner().done()) return {};
    heuristics::Pruner::Conclusion conclusion = pruning_->pruner().conclude();
    audited_recall_ = conclusion.estimated_recall;
    if (conclusion.pruned) environment_.completeness.add(Cause::pruned);
    if (conclusion.pruned && environment_.query.select().grouped)
      environment_.completeness.add(Cause::aggregates_pruned);
    return std::move(conclusion.guesses);
  }

  void memorize() override {
    if (pruning_) pruning_->pruner().memorize();
    if (crawl_.redirect_rules()) crawl_.redirect_rules()->memorize();
  }

  [[nodiscard]] bool idle() const override {
    return crawl_.open_lookups() == 0 && queue_.empty() && (!pruning_ || pruning_->pruner().done());
  }

  /// A row needs a document at each query node, so the shares of the nodes' look-ups that have ended are multiplied.
  [[nodiscard]] double share_read() const override {
    if (audited_recall_) return *audited_recall_;
    const auto share = [](const LinkQueue::Counts& counts, std::uint64_t held) {
      // One is added to both, so that a node with a single open look-up does not make it zero.
      return static_cast<double>(counts.ended + 1) / static_cast<double>(counts.ended + counts.open + held + 1);
    };
    double product = share(queue_.counts(std::nullopt), 0);
    const heuristics::Report report = pruning_report();
    for (evaluation::NodeId node = 0; node < report.nodes.size(); ++node) {
      std::uint64_t held = report.nodes[node].waiting;
      for (const heuristics::Pruned& pruned : report.nodes[node].pruned) held += pruned.lookups;
      product *= share(queue_.counts(node), held);
    }
    return product;
  }

  void report(protocol::Stats& stats) const override {
    stats.pruning = pruning_report();
    if (audited_recall_) stats.estimated_recall = *audited_recall_;
  }

  [[nodiscard]] std::size_t waiting() const override { return crawl_.waiting(); }

  void decided(const heuristics::Decision& decision) override { pruning_->pruner().decided(decision); }

 private:
  // What the evaluation tells.

  void wanted(const evaluation::Wanted& wanted) override {
    for (const auto& extractor : extractors_) extractor->extract(wanted, queue_);
  }
  [[nodiscard]] bool prunes_paths() const override { return prunes_paths_; }
  void stepped(evaluation::NodeId node, rdf::TermId from, rdf::TermId to) override {
    pruning_->pruner().stepped(node, from, to);
  }
  void stepped_backward(evaluation::StepId step, rdf::TermId object) override {
    for (const auto& extractor : extractors_) extractor->stepped_backward(step, object, queue_);
  }
  void solved(evaluation::RowView row, evaluation::RowView values, bool is_new) override {
    if (pruning_) pruning_->pruner().solved(row, values, is_new);
  }
  void predicted(std::uint32_t guess, evaluation::RowView values) override {
    pruning_->pruner().predicted(guess, values);
  }

  // What the crawl tells.

  void read(const DocumentView& document) override {
    const Lookup& lookup = document.lookup;
    if (lookup.purpose == LookupPurpose::vocabulary) return vocabularies_->read(document.triples);
    has_read_data_ = true;
    if (lookup.purpose == LookupPurpose::named_graph) {
      evaluation::Loader(store_, false, lookup.iri).add(document.triples);
      return show_extractors(document);
    }
    if (in_default_graph_.contains(document.url)) return;
    if (lookup.purpose == LookupPurpose::default_graph) in_default_graph_.emplace(document.url);
    // Where a query has GRAPH and declares no dataset, each document is also a named graph.
    // It is saved as one, too, unless that would change the answer.
    const bool is_named = evaluation_->outline().reads_named_graphs ? !dataset_.is_declared() : saves_;
    const auto first_new = static_cast<rdf::TermId>(store_.dictionary.size());
    evaluation::Loader loader(store_, true, is_named ? intern(document.url) : rdf::no_term);
    loader.add(document.triples);
    if (is_named) loader.add_nested(document.triples, document.graphs.names, document.graphs.starts);
    environment_.tracer.note_terms(document.url, first_new, static_cast<rdf::TermId>(store_.dictionary.size()));
    if (pruning_) pruning_->pruner().note_document(lookup.iri, document.triples);
    show_extractors(document);
  }

  void show_extractors(const DocumentView& document) {
    for (const auto& extractor : extractors_) extractor->extract(document, queue_);
  }

  void ended(const Lookup& lookup, bool failed) override {
    if (lookup.purpose == LookupPurpose::vocabulary) return vocabularies_->ended();
    if (lookup.purpose != LookupPurpose::link) ++(failed ? starts_failed_ : starts_read_);
    if (lookup.purpose == LookupPurpose::link || lookup.purpose == LookupPurpose::start) link_ended(lookup, failed);
  }

  void link_ended(const Lookup& lookup, bool failed) {
    ++links_ended_;
    queue_.ended(lookup);
    for (const auto& extractor : extractors_) extractor->ended(lookup.iri, failed, queue_);
  }

  /// Gives the crawl the links that are new. True if that has at once brought something to work on.
  bool pass_links_on() {
    const std::size_t triples = store_.triples.size();
    const std::size_t links_ended = links_ended_;
    for (const auto& extractor : extractors_) {
      if (!extractor->reads_triples()) continue;
      for (rdf::Position at = triples_seen_; at < triples; ++at) extractor->extract(store_.triples[at], queue_);
    }
    triples_seen_ = static_cast<rdf::Position>(triples);
    for (const Lookup& no_link : queue_.flush()) link_ended(no_link, false);
    return store_.triples.size() != triples || (pruning_ && links_ended_ != links_ended) || !queue_.empty();
  }

  /// Where the mode asks for pruning and the query cannot have it, this says so.
  void explain_obstacles() {
    if (request_.pruning.mode == Mode::exact) return;
    if (!obstacle_.empty()) rule_out_pruning(explanation_->steps, obstacle_);
    std::string warning = obstacle_.empty() ? nothing_pruned_warning(explanation_->steps) : std::string(obstacle_);
    if (!warning.empty()) environment_.stats.warn("", std::move(warning));
    unpruned_ = unpruned_steps(explanation_->steps);
  }

  /// The IRIs in these datasets' URI spaces are asked of their endpoints, so the plan need not look them up.
  void leave_to(const planner::VoidStore& datasets) {
    if (reach_ != Reach::plan || !request_.follow.empty()) return;  // Other rules need whole documents.
    queue_.set_covered([this, &datasets](rdf::TermId iri) {
      return datasets.is_owned(store_.dictionary[iri].value) && std::ranges::count(seeds_, iri) == 0;
    });
  }

  void fetch_graphs() {
    for (const auto& [iris, purpose] : {std::pair{&dataset_.from, LookupPurpose::default_graph},
                                        {&dataset_.from_named, LookupPurpose::named_graph}}) {
      for (const std::string& iri : *iris) {
        if (dataset_.provided.contains(iri) || crawl_.want(iri, {purpose, intern(iri)}) != Crawl::Want::no_link)
          continue;
        environment_.stats.warn(
            iri, "this graph is taken as empty: it is not among the files given, nor on an allowed web host");
      }
    }
  }

  void explain_starts() {
    explanation_->reach = boost::describe::enum_to_string(reach_, "");
    std::vector<std::string>& iris = explanation_->starts;
    const auto add = [&](rdf::TermId id) {
      const std::string_view iri = store_.dictionary[id].value;
      if (std::ranges::find(iris, iri) == iris.end()) iris.emplace_back(iri);
    };
    std::ranges::for_each(seeds_, add);
    for (const evaluation::Start& start : starts_) add(start.iri);
  }

  [[nodiscard]] heuristics::Report pruning_report() const {
    heuristics::Report report;
    if (evaluation_ == nullptr) return report;
    const std::vector<evaluation::QueryNode>& nodes = evaluation_->outline().nodes;
    for (evaluation::NodeId id = 0; id < nodes.size(); ++id) {
      report.nodes.push_back({nodes[id].name, queue_.counts(id).requested});
    }
    if (pruning_) pruning_->pruner().describe(report);
    if (crawl_.redirect_rules()) crawl_.redirect_rules()->describe(report);
    report.facts_recalled = environment_.memory.recalled();
    report.operators_deferred = deferred_;
    report.not_pruned = unpruned_;
    return report;
  }

  /// Whether there were documents to start from, none could be read, and the query has nothing else.
  [[nodiscard]] bool all_seeds_failed() const {
    return starts_failed_ > 0 && starts_read_ == 0 && !has_read_data_ && !has_other_data_;
  }

  rdf::TermId intern(std::string_view iri) { return store_.dictionary.intern(rdf::TermView::iri(iri)); }

  Environment& environment_;
  RdfDataset& dataset_;
  const protocol::QueryRequest& request_ = environment_.request;
  evaluation::Store& store_ = environment_.store;
  Reach reach_ = request_.reach;
  const bool saves_ = request_.save_format != protocol::SaveFormat::none;  ///< Documents are then kept whole.
  evaluation::Evaluation* evaluation_ = nullptr;
  planner::Explanation* explanation_ = nullptr;

  Crawl crawl_{environment_, *this};
  LinkQueue queue_{store_.dictionary, crawl_};
  std::vector<std::unique_ptr<LinkExtractor>> extractors_;
  std::optional<VocabularyLoader> vocabularies_;
  std::optional<Time> vocabularies_due_;
  std::optional<PruningPolicy> pruning_;
  std::optional<double> audited_recall_;
  std::string_view obstacle_;  ///< To pruning as a whole.
  std::vector<std::string> unpruned_;

  std::vector<rdf::TermId> seeds_;
  std::vector<evaluation::Start> starts_;
  RdfDataset::Names in_default_graph_;  ///< The URLs that FROM has put there.
  rdf::TermId first_own_term_ = 0;      ///< From here on, compiling has added the query's terms to the dictionary.
  rdf::Position triples_seen_ = 0;
  std::size_t starts_read_ = 0, starts_failed_ = 0, links_ended_ = 0, deferred_ = 0;
  bool will_prune_ = false, prunes_paths_ = false, has_read_data_ = false, has_other_data_ = false;
};

}  // namespace

std::unique_ptr<Source> make_document_source(Environment& environment, RdfDataset& dataset) {
  return std::make_unique<DocumentSource>(environment, dataset);
}

}  // namespace wend::query
