#pragma once

#include <deque>
#include <set>
#include <string>

#include "query/fetching/crawl.hpp"

namespace wend::query {

/// Reads the `void:dataDump` files of datasets that have no endpoint into the default graph. They are fetched as
/// documents are, through the cache and within the budgets. So are the further pages that a `Link` header names.
class DumpLoader final : Crawl::Listener {
 public:
  DumpLoader(Environment& environment, const std::set<std::string>& dumps);

  /// True when all have been read, or have been reported as missing.
  bool advance();

 private:
  struct Dump {
    std::string iri;
    bool is_further_page = false;  ///< It may be empty, which a dump itself may not.
    bool is_read = false;
  };

  /// Does nothing if its IRI is known.
  void add(Dump dump);
  void read(const DocumentView& document) override;
  void ended(const Lookup& lookup, bool failed) override;
  void report_missing(const std::string& dump);

  Environment& environment_;
  Crawl crawl_{environment_, *this};
  std::deque<Dump> dumps_;    ///< A look-up has the index here in place of a term.
  std::uint32_t wanted_ = 0;  ///< How many of them the crawl has been given.
  std::set<std::string> iris_;
  std::set<std::string, std::less<>> urls_;  ///< After redirects. Two dumps may be one document.
};

}  // namespace wend::query
