#include "query/sources/dump_loader.hpp"

namespace wend::query {

DumpLoader::DumpLoader(Environment& environment, const std::set<std::string>& dumps)
    : environment_(environment), dumps_(dumps.begin(), dumps.end()) {
  for (std::uint32_t number = 0; number < dumps_.size(); ++number) {
    if (crawl_.want(dumps_[number], {LookupPurpose::named_graph, number}) == Crawl::Want::no_link) {
      report_missing(dumps_[number]);
    }
  }
}

bool DumpLoader::advance() {
  crawl_.send_requests();
  return crawl_.open_lookups() == 0;
}

void DumpLoader::read(const DocumentView& document) {
  if (document.triples.size == 0) return;
  read_.insert(document.lookup.iri);
  if (urls_.emplace(document.url).second) evaluation::Loader(environment_.store).add(document.triples);
}

/// Unlike a link, a dump that is gone or is not RDF leaves the answer short.
void DumpLoader::ended(const Lookup& lookup, bool /*failed*/) {
  if (!read_.contains(lookup.iri)) report_missing(dumps_[lookup.iri]);
}

void DumpLoader::report_missing(const std::string& dump) {
  environment_.stats.warn(dump, "no triple could be read from this dump of a dataset", true);
  environment_.completeness.add(Cause::dump_unread, "the dump " + dump + " could not be read");
}

}  // namespace wend::query
