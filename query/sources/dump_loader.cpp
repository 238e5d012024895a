#include "query/sources/dump_loader.hpp"

#include "web/link_header.hpp"

namespace wend::query {

DumpLoader::DumpLoader(Environment& environment, const std::set<std::string>& dumps) : environment_(environment) {
  for (const std::string& iri : dumps) add({iri});
}

void DumpLoader::add(Dump dump) {
  if (iris_.insert(dump.iri).second) dumps_.push_back(std::move(dump));
}

bool DumpLoader::advance() {
  for (; wanted_ < dumps_.size(); ++wanted_) {
    const std::string& iri = dumps_[wanted_].iri;
    if (crawl_.want(iri, {LookupPurpose::named_graph, wanted_}) == Crawl::Want::no_link) report_missing(iri);
  }
  crawl_.send_requests();
  return crawl_.open_lookups() == 0;
}

void DumpLoader::read(const DocumentView& document) {
  Dump& dump = dumps_[document.lookup.iri];
  dump.is_read |= document.triples.size > 0 || dump.is_further_page;
  if (!urls_.emplace(document.url).second) return;
  evaluation::Loader(environment_.store).add(document.triples);
  std::string next = web::read_links(document.headers, document.url).next;
  if (!next.empty() && !urls_.contains(next)) add({.iri = std::move(next), .is_further_page = true});
}

/// Unlike a link, a dump that is gone or is not RDF leaves the answer short.
void DumpLoader::ended(const Lookup& lookup, bool /*failed*/) {
  if (!dumps_[lookup.iri].is_read) report_missing(dumps_[lookup.iri].iri);
}

void DumpLoader::report_missing(const std::string& dump) {
  environment_.stats.warn(dump, "no triple could be read from this dump of a dataset", true);
  environment_.completeness.add(Cause::dump_unread, "the dump " + dump + " could not be read");
}

}  // namespace wend::query
