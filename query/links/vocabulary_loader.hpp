#pragma once

#include <cstddef>

#include "planner/vocabulary/analysis.hpp"
#include "query/fetching/crawl.hpp"

namespace wend::query {

/// Fetches the vocabularies of a query's terms, for the class annotations that pruning and `wend explain` use.
class VocabularyLoader {
 public:
  VocabularyLoader(const sparql::Query& query, Crawl& crawl) : analysis_(query), crawl_(crawl) {}

  /// Has the crawl fetch what the analysis needs next. True while any vocabulary is on its way.
  bool advance();
  void read(const rdf::PackedTerms& triples) { analysis_.read(triples); }
  void ended() { --awaited_; }
  [[nodiscard]] planner::QueryAnalysis& analysis() { return analysis_; }

 private:
  planner::QueryAnalysis analysis_;
  Crawl& crawl_;
  std::size_t awaited_ = 0;
};

}  // namespace wend::query
