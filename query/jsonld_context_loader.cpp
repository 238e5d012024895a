#include "query/jsonld_context_loader.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "query/parse_response.hpp"
#include "rdf/iri.hpp"
#include "web/link_header.hpp"

namespace wend::query {

void JsonLdContextLoader::await(std::vector<std::string> urls, std::function<void()> then) {
  for (const std::string& url : urls) {
    if (!asked_.insert(url).second) continue;
    if (asked_.size() <= max_contexts) {
      fetch(url, url, 0);
    } else {
      shelve(url, {.error = "the query has needed more than " + std::to_string(max_contexts) + " contexts"});
    }
  }
  waiting_.push_back({std::move(urls), std::move(then)});
  changed_ = true;
}

void JsonLdContextLoader::deliver(protocol::Document document) {
  web::Response& response = document.response;
  const auto entry = fetches_.extract(response.id);
  if (entry.empty()) return;
  stats_.count(document);
  const auto& [name, url, hops] = entry.mapped();
  if (redirects(response)) return fetch(name, rdf::resolve(url, response.location), hops + 1);
  if (!succeeded(response)) return shelve(name, {.url = url, .error = complaint(response)});
  const bool is_json = ascii::to_lower(response.content_type).find("json") != std::string::npos;
  const web::Links links = web::read_links(response.headers, url);
  if (!is_json && !links.alternates.empty()) return fetch(name, links.alternates.front(), hops + 1);
  if (response.body.empty()) return shelve(name, {.url = url, .error = "it holds no JSON"});
  shelve(name, {.url = url, .json = std::move(response.body)});
}

void JsonLdContextLoader::resume() {
  if (!std::exchange(changed_, false)) return;
  for (auto waiter = waiting_.begin(); waiter != waiting_.end();) {
    if (std::ranges::all_of(waiter->urls, [&](const std::string& url) { return known_.contains(url); })) {
      waiter->then();
      waiter = waiting_.erase(waiter);
    } else {
      ++waiter;
    }
  }
}

void JsonLdContextLoader::fetch(const std::string& name, std::string_view iri, std::uint8_t hops) {
  const auto url = web::url_of(iri);
  if (!url) return shelve(name, {.error = "only http and https URLs are fetched"});
  if (!bounds_.locate(*url)) return shelve(name, {.error = "its host is not among those allowed"});
  if (hops > max_hops) return shelve(name, {.error = "more than " + std::to_string(max_hops) + " redirects"});
  fetches_[++next_id_] = {name, *url, hops};
  outbox_.order({.job = job_, .policy = bounds_.policy(), .requests = {{next_id_, *url, web::Purpose::context}}});
}

void JsonLdContextLoader::shelve(const std::string& name, rdf::RemoteContext context) {
  bytes_ += context.json.size();
  known_[name] = context;
  new_[name] = std::move(context);
  changed_ = true;
}

}  // namespace wend::query
