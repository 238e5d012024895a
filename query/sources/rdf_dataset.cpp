#include "query/sources/rdf_dataset.hpp"

#include "query/sources/local_file.hpp"

namespace wend::query {

RdfDataset::RdfDataset(protocol::QueryRequest& request, const sparql::Query& query, evaluation::Store& store,
                       JsonLdContextLoader& contexts, QueryStats& stats)
    : store_(store),
      contexts_(contexts),
      stats_(stats),
      max_memory_(request.budgets.max_memory),
      files_(std::move(request.data)),
      from_(request.default_graphs.begin(), request.default_graphs.end()),
      from_named_(request.named_graphs.begin(), request.named_graphs.end()) {
  if (is_declared()) return;
  from_.insert(query.from.begin(), query.from.end());
  from_named_.insert(query.from_named.begin(), query.from_named.end());
}

Result<bool> RdfDataset::load_files() {
  for (; files_read_ < files_.size(); ++files_read_) {
    if (!contexts_.idle()) return false;
    auto loaded = load(files_[files_read_]);
    if (!loaded || !*loaded) return loaded;
    std::string().swap(files_[files_read_].bytes);
  }
  return true;
}

Result<bool> RdfDataset::load(protocol::LocalFile& file) {
  const std::string& own_name = file.graph.empty() ? file.base : file.graph;
  const bool to_default = is_declared() ? from_.contains(own_name) : file.graph.empty();
  const bool is_named = is_declared() ? from_named_.contains(own_name) : !file.graph.empty();
  local_names_.insert(own_name);
  if (!to_default && !is_named) {
    if (file.graph.empty()) stats_.warn("", file.name + " is not read, as the query names its own graphs with FROM");
    return true;
  }
  evaluation::Loader loader(store_, to_default, is_named ? name(own_name) : rdf::no_term);
  // Once the budget is spent the rest is dropped, and the run, which looks at the budget next, ends.
  bool fits = true;
  std::uint64_t count = 0;
  return read_local_file(file, max_memory_, contexts_, stats_,
                         [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
                           if (fits) loader.add(subject, predicate, object);
                           if (++count % 1024 == 0) fits = store_.bytes() <= max_memory_;
                         });
}

void RdfDataset::fetch_graphs(Crawl& crawl) {
  for (const auto& [iris, purpose] :
       {std::pair{&from_, LookupPurpose::default_graph}, {&from_named_, LookupPurpose::named_graph}}) {
    for (const std::string& iri : *iris) {
      if (local_names_.contains(iri) || crawl.want(iri, {purpose, name(iri)}) != Crawl::Want::no_link) continue;
      stats_.warn(iri, "this graph is taken as empty: it is not among the files given, nor on an allowed web host");
    }
  }
}

void RdfDataset::add(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples) {
  if (lookup.purpose == LookupPurpose::named_graph) return evaluation::Loader(store_, false, lookup.iri).add(triples);
  if (in_default_graph_.contains(url)) return;
  if (lookup.purpose == LookupPurpose::default_graph) in_default_graph_.emplace(url);
  const bool is_named = names_documents_ && !is_declared();
  evaluation::Loader(store_, true, is_named ? name(url) : rdf::no_term).add(triples);
}

}  // namespace wend::query
