#include "query/sources/void_loader.hpp"

#include <algorithm>

#include "planner/federation/void_store.hpp"
#include "query/sources/catalog.hpp"
#include "query/sources/local_file.hpp"
#include "web/link_header.hpp"

namespace wend::query {
namespace {

/// The URLs to try for an IRI of `--void`. For the root of a site, /.well-known/void comes first.
std::deque<std::string> places_of(const std::string& iri) {
  const auto url = web::url_of(iri);
  if (!url || *url != std::string(web::origin_of(*url)) + "/") return {iri};
  return {*url + ".well-known/void", iri};
}

planner::Trust common_trust(planner::Trust one, planner::Trust other) {
  return {one.uri_spaces && other.uri_spaces, one.vocabularies && other.vocabularies, one.linksets && other.linksets,
          one.partitions && other.partitions};
}

}  // namespace

VoidLoader::VoidLoader(Environment& environment) : environment_(environment) {
  std::ranges::move(std::exchange(environment.request.void_files, {}), std::back_inserter(files_));
  for (const std::string& iri : request_.void_iris) addresses_.push_back({iri, places_of(iri)});
}

Result<std::shared_ptr<const planner::VoidStore>> VoidLoader::advance() {
  const Result<bool> loaded = load_files();
  if (!loaded) return failure(loaded.error());
  for (std::uint32_t address = 0; address < addresses_.size(); ++address) try_next_place(address);
  crawl_.send_requests();
  if (!*loaded || (crawl_.open_lookups() > 0 && !environment_.is_out_of_budget())) return nullptr;
  return make_store();
}

std::vector<std::string> VoidLoader::missed() const {
  std::vector<std::string> iris;
  for (const Address& address : addresses_) {
    if (!address.is_read) iris.push_back(address.iri);
  }
  return iris;
}

Result<bool> VoidLoader::load_files() {
  for (; !files_.empty(); files_.pop_front()) {
    if (!environment_.contexts.idle()) return false;
    const std::size_t before = reader_.statements();
    auto loaded = read_local_file(files_.front(), environment_, next_document());
    if (!loaded || !*loaded) return loaded;
    if (reader_.statements() == before) {
      environment_.stats.warn("", files_.front().name + " holds no VoID", true);
      environment_.completeness.add(Cause::void_blank);
      has_blank_file_ = true;
    }
  }
  return true;
}

void VoidLoader::try_next_place(std::uint32_t address) {
  auto& [iri, places, is_further_page, is_open, is_read] = addresses_[address];
  for (; !is_open && !is_read && !places.empty(); places.pop_front()) {
    is_open = true;
    // It is asked for as a named graph, since the crawl then delivers it even if another look-up has read it.
    if (crawl_.want(places.front(), {LookupPurpose::named_graph, address}) == Crawl::Want::no_link) is_open = false;
  }
}

rdf::TripleSink VoidLoader::next_document() {
  if (!request_.loads_catalog) return reader_.next_document();
  return [sink = reader_.next_document(), &kept = update_.documents.emplace_back()](
             rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
    for (const rdf::TermView& term : {subject, predicate, object}) kept.push_back(term);
    sink(subject, predicate, object);
  };
}

void VoidLoader::read(const DocumentView& document) {
  const auto [holds_void, is_new] = holds_void_.try_emplace(std::string(document.url));
  if (is_new) {
    const std::size_t before = reader_.statements();
    for_each_triple(document.triples, next_document());
    holds_void->second = reader_.statements() > before;
    const std::string next = web::read_links(document.headers, document.url).next;
    if (!next.empty() && !holds_void_.contains(next))
      addresses_.push_back({.iri = next, .places = {next}, .is_further_page = true});
  }
  Address& address = addresses_[document.lookup.iri];
  address.is_read |= holds_void->second || address.is_further_page;
}

void VoidLoader::ended(const Lookup& lookup, bool /*failed*/) { addresses_[lookup.iri].is_open = false; }

std::shared_ptr<const planner::VoidStore> VoidLoader::make_store() {
  std::vector<std::string> warnings;
  planner::Descriptions own = reader_.descriptions(warnings);
  reader_ = {};
  const auto& catalog = environment_.shared.catalog;
  const auto shared = catalog && !request_.loads_catalog ? catalog->datasets() : nullptr;
  const planner::Trust trust = common_trust(request_.trust, shared ? shared->trust() : planner::Trust());

  std::shared_ptr<const planner::VoidStore> store = shared;
  if (!shared || !own.datasets.empty() || !request_.endpoints.empty() || trust != shared->trust()) {
    planner::Descriptions all = shared ? shared->descriptions() : planner::Descriptions();
    all.append(std::move(own));
    for (const std::string& endpoint : request_.endpoints) all.add_endpoint(endpoint);
    store = std::make_shared<const planner::VoidStore>(std::move(all), trust);
    // The faults of the daemon's descriptions are in its log.
    std::ranges::copy_if(store->warnings(), std::back_inserter(warnings), [&](const std::string& warning) {
      return !shared || std::ranges::count(shared->warnings(), warning) == 0;
    });
  }
  for (std::string& warning : warnings) environment_.stats.warn("", std::move(warning));
  if (request_.loads_catalog && missed().empty() && !has_blank_file_) {
    update_.trust = trust;
    environment_.outbox.publish(update_);
  }
  return store;
}

}  // namespace wend::query
