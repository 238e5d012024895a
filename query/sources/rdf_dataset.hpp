#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>
#include "evaluation/store.hpp"
#include "protocol/options.hpp"
#include "query/crawl.hpp"
#include "query/jsonld_context_loader.hpp"
#include "sparql/algebra.hpp"

namespace wend::query {

/// Decides to which graphs of the store each local file and each fetched document goes, and puts it there.
class RdfDataset {
 public:
  /// Takes the request's files.
  RdfDataset(protocol::QueryRequest& request, const sparql::Query& query, evaluation::Store& store,
             JsonLdContextLoader& contexts, QueryStats& stats);

  /// Reads the files, as far as their JSON-LD contexts are at hand. True when all are read.
  Result<bool> load_files();
  /// Orders the graphs of FROM and FROM NAMED that no file stands for.
  void fetch_graphs(Crawl& crawl);
  /// Has each fetched document be a named graph too.
  void name_documents() { names_documents_ = true; }
  void add(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples);

  [[nodiscard]] bool has_files() const { return !files_.empty(); }
  /// Whether the query names its graphs.
  [[nodiscard]] bool is_declared() const { return !from_.empty() || !from_named_.empty(); }

 private:
  Result<bool> load(protocol::LocalFile& file);
  rdf::TermId name(std::string_view iri) { return store_.dictionary.intern(rdf::TermView::iri(iri)); }

  evaluation::Store& store_;
  JsonLdContextLoader& contexts_;
  QueryStats& stats_;
  std::uint64_t max_memory_;
  std::vector<protocol::LocalFile> files_;
  std::size_t files_read_ = 0;
  std::set<std::string, std::less<>> from_, from_named_;
  std::set<std::string, std::less<>> local_names_;
  std::set<std::string, std::less<>> in_default_graph_;  ///< The URLs that FROM has put there.
  bool names_documents_ = false;
};

}  // namespace wend::query
