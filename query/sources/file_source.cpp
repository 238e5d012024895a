#include <deque>

#include "evaluation/statistics.hpp"
#include "planner/walk.hpp"
#include "query/sources/local_file.hpp"
#include "query/sources/source.hpp"
#include "sparql/version.hpp"

namespace wend::query {
namespace {

/// The local files of `--data` and `--named`. They are in the store before the query is planned.
class FileSource final : public Source {
 public:
  FileSource(Environment& environment, RdfDataset& dataset) : environment_(environment), dataset_(dataset) {
    std::ranges::move(std::exchange(environment.request.data, {}), std::back_inserter(unread_));
    has_files_ = !unread_.empty();
  }

  Result<Progress> load(Time /*now*/) override {
    if (unread_.empty()) return Progress::done;
    if (!environment_.contexts.idle()) return Progress::waiting;
    const Result<bool> is_read = read(unread_.front());
    if (!is_read) return failure(is_read.error());
    if (*is_read) unread_.pop_front();
    return Progress::working;
  }

  void offer(Plan& plan) override {
    plan.has_files = has_files_;
    if (!has_files_ && !dataset_.is_declared()) return;
    plan.others.files = [this](const sparql::Triple& pattern) { return matches_in(environment_.store, pattern); };
  }

  void attach(evaluation::Evaluation& evaluation, Plan& plan) override {
    if (evaluation.outline().reads_named_graphs && has_files_ && !plan.others.documents && !dataset_.is_declared() &&
        environment_.store.names.size() == 0) {
      environment_.stats.warn("",
                              "GRAPH matches nothing: all graphs of a --data file go to the default graph; use --named "
                              "IRI=FILE or --dataset");
    }
  }

 private:
  /// False if the file must be read again when its JSON-LD contexts have come.
  Result<bool> read(const protocol::LocalFile& file) {
    if (file.keeps_graphs || (file.graph.empty() && sees_graphs_of_data())) return read_with_graphs(file);
    const std::string& name = file.graph.empty() ? file.base : file.graph;
    const bool to_default = dataset_.is_declared() ? dataset_.from.contains(name) : file.graph.empty();
    const bool is_named = dataset_.is_declared() ? dataset_.from_named.contains(name) : !file.graph.empty();
    dataset_.provided.insert(name);
    if (!to_default && !is_named) {
      if (file.graph.empty()) {
        environment_.stats.warn("", file.name + " is not read, as the query names its own graphs with FROM");
      }
      return true;
    }
    evaluation::Store& store = environment_.store;
    evaluation::Loader loader(store, to_default,
                              is_named ? store.dictionary.intern(rdf::TermView::iri(name)) : rdf::no_term);
    return read_local_file(file, environment_,
                           [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
                             loader.add(subject, predicate, object);
                           });
  }

  /// Whether GRAPH ranges over the named graphs inside `--data` files. It does only in a SPARQL 1.2 query, so that the
  /// answers of 1.1 queries stay as released.
  [[nodiscard]] bool sees_graphs_of_data() const {
    const sparql::Query& query = environment_.query;
    return follows_1_2(query) && !dataset_.is_declared() && planner::uses<sparql::Graph>(query.pattern);
  }

  /// Each graph of the file is treated as the document of that URL would be.
  Result<bool> read_with_graphs(const protocol::LocalFile& file) {
    const bool is_declared = dataset_.is_declared();
    evaluation::Loader loader(environment_.store, !is_declared);
    const auto enter_graph = [&](rdf::TermView name) {
      if (name.is_iri()) dataset_.provided.emplace(name.value);
      const bool is_named = is_declared ? dataset_.from_named.contains(name.value) : name.bound();
      loader.direct(!is_declared || dataset_.from.contains(name.value), is_named ? loader.intern(name) : rdf::no_term);
    };
    return read_local_file(
        file, environment_,
        [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
          loader.add(subject, predicate, object);
        },
        enter_graph);
  }

  Environment& environment_;
  RdfDataset& dataset_;
  std::deque<protocol::LocalFile> unread_;
  bool has_files_ = false;
};

}  // namespace

std::unique_ptr<Source> make_file_source(Environment& environment, RdfDataset& dataset) {
  return std::make_unique<FileSource>(environment, dataset);
}

}  // namespace wend::query
