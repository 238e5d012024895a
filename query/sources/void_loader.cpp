#include "query/sources/void_loader.hpp"

#include <algorithm>

#include "planner/federation/void_store.hpp"
#include "query/sources/catalog.hpp"
#include "query/sources/local_file.hpp"

namespace wend::query {
namespace {

/// The root of a site stands for its well-known description.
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

VoidLoader::VoidLoader(protocol::Launch& launch, const Bounds& bounds, JsonLdContextLoader& contexts, QueryStats& stats,
                       Outbox& outbox)
    : request_(launch.request),
      contexts_(contexts),
      stats_(stats),
      outbox_(outbox),
      crawl_(launch, Channel::descriptions, bounds, contexts, stats, *this) {
  std::ranges::move(std::exchange(launch.request.void_files, {}), std::back_inserter(files_));
  for (const std::string& iri : request_.void_iris) sources_.push_back({iri, places_of(iri)});
}

Result<std::shared_ptr<const planner::VoidStore>> VoidLoader::proceed() {
  const Result<bool> loaded = load_files();
  if (!loaded) return failure(loaded.error());
  for (std::uint32_t source = 0; source < sources_.size(); ++source) try_next_place(source);
  if (auto order = crawl_.take_order()) outbox_.order(std::move(*order));
  if (!*loaded || (crawl_.lookups() > 0 && !crawl_.out_of_budget())) return nullptr;
  return make_store();
}

std::vector<std::string> VoidLoader::missed() const {
  std::vector<std::string> iris;
  for (const Source& source : sources_) {
    if (!source.is_read) iris.push_back(source.iri);
  }
  return iris;
}

Result<bool> VoidLoader::load_files() {
  for (; !files_.empty(); files_.pop_front()) {
    if (!contexts_.idle()) return false;
    const std::size_t before = reader_.statements();
    auto loaded =
        read_local_file(files_.front(), request_.budgets.max_memory, contexts_, stats_, reader_.next_document());
    if (!loaded || !*loaded) return loaded;
    if (reader_.statements() == before) {
      stats_.warn("", files_.front().name + " holds no VoID");
      stats_.incomplete("a VoID file describes nothing");
      has_blank_file_ = true;
    }
  }
  return true;
}

void VoidLoader::try_next_place(std::uint32_t source) {
  auto& [iri, places, is_open, is_read] = sources_[source];
  for (; !is_open && !is_read && !places.empty(); places.pop_front()) {
    is_open = true;
    // Unlike a start, a graph is handed over even if another lookup has had it.
    if (crawl_.want(places.front(), {LookupPurpose::named_graph, source}) == Crawl::Want::no_link) is_open = false;
  }
}

void VoidLoader::read(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples) {
  const auto [document, is_new] = holds_void_.try_emplace(std::string(url));
  if (is_new) {
    const std::size_t before = reader_.statements();
    const rdf::TripleSink sink = reader_.next_document();
    for (rdf::PackedTerms::Reader terms(triples); !terms.done();) {
      const rdf::TermView subject = terms.next();
      const rdf::TermView predicate = terms.next();
      sink(subject, predicate, terms.next());
    }
    document->second = reader_.statements() > before;
  }
  sources_[lookup.iri].is_read |= document->second;
}

void VoidLoader::ended(const Lookup& lookup, bool /*failed*/) { sources_[lookup.iri].is_open = false; }

std::shared_ptr<const planner::VoidStore> VoidLoader::make_store() {
  std::vector<std::string> warnings;
  planner::Descriptions own = reader_.descriptions(warnings);
  reader_ = {};
  auto shared = request_.catalog ? request_.catalog->datasets() : nullptr;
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
  for (std::string& warning : warnings) stats_.warn("", std::move(warning));
  if (request_.catalog && missed().empty() && !has_blank_file_) request_.catalog->keep(store);
  return store;
}

}  // namespace wend::query
