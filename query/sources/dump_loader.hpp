#pragma once

#include <set>
#include <string>
#include <vector>

#include "query/fetching/crawl.hpp"

namespace wend::query {

/// Reads the `void:dataDump` files of datasets that have no endpoint into the default graph. They are fetched as
/// documents are, through the cache and within the budgets.
class DumpLoader final : Crawl::Listener {
 public:
  DumpLoader(Environment& environment, const std::set<std::string>& dumps);

  /// True when all have been read, or have been reported as missing.
  bool advance();

 private:
  void read(const DocumentView& document) override;
  void ended(const Lookup& lookup, bool failed) override;
  void report_missing(const std::string& dump);

  Environment& environment_;
  Crawl crawl_{environment_, *this};
  std::vector<std::string> dumps_;
  std::set<std::uint32_t> read_;
  std::set<std::string, std::less<>> urls_;  ///< After redirects. Two dumps may be one document.
};

}  // namespace wend::query
