#include "query/fetching/jsonld_context_loader.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "query/fetching/parse_response.hpp"
#include "web/link_header.hpp"

namespace wend::query {

JsonLdContextLoader::JsonLdContextLoader(FetchJobs& jobs, const Bounds& bounds, Budget& budget)
    : jobs_(jobs),
      bounds_(bounds),
      budget_(budget),
      job_(jobs.open([this](protocol::Document document) { receive(std::move(document)); })) {}

void JsonLdContextLoader::await(std::vector<std::string> urls, std::function<void()> then) {
  for (const std::string& name : urls) {
    if (!asked_.insert(name).second) continue;
    if (asked_.size() > max_contexts) {
      store(name, {.error = "the query has needed more than " + std::to_string(max_contexts) + " contexts"});
    } else if (auto url = web::url_of(name)) {
      enqueue({name, std::move(*url)});
    } else {
      store(name, {.error = "only http and https URLs are fetched"});
    }
  }
  waiting_.push_back({std::move(urls), std::move(then)});
  changed_ = true;
}

void JsonLdContextLoader::advance() {
  const bool changed = std::exchange(changed_, false);
  for (auto waiter = waiting_.begin(); changed && waiter != waiting_.end();) {
    if (std::ranges::all_of(waiter->urls, [&](const std::string& url) { return known_.contains(url); })) {
      waiter->then();
      waiter = waiting_.erase(waiter);
    } else {
      ++waiter;
    }
  }
  std::vector<web::Request> requests;
  for (; !unsent_.empty() && budget_.try_charge(Budget::Charge::auxiliary); unsent_.pop_front()) {
    requests.push_back({++next_id_, unsent_.front().url, web::Purpose::context});
    in_flight_.emplace(next_id_, std::move(unsent_.front()));
  }
  if (!requests.empty()) jobs_.send({.job = job_, .requests = std::move(requests)});
}

void JsonLdContextLoader::enqueue(Fetch fetch) {
  if (!bounds_.locate(fetch.url)) return store(fetch.name, {.error = "its host is not among those allowed"});
  unsent_.push_back(std::move(fetch));
}

void JsonLdContextLoader::receive(protocol::Document document) {
  web::Response& response = document.response;
  auto entry = in_flight_.extract(response.id);
  if (entry.empty()) return;
  Fetch& fetch = entry.mapped();
  const auto go_on_to = [&](std::string_view location) {
    auto next = fetch.redirects.follow(fetch.url, location);
    if (!next) return store(fetch.name, {.error = next.error().message});
    enqueue({fetch.name, std::move(*next), fetch.redirects});
  };
  if (web::is_redirect(response)) return go_on_to(response.location);
  if (!succeeded(response)) return store(fetch.name, {.url = fetch.url, .error = complaint(response)});
  const bool is_json = ascii::to_lower(response.content_type).find("json") != std::string::npos;
  const web::Links links = web::read_links(response.headers, fetch.url);
  if (!is_json && !links.alternates.empty()) return go_on_to(links.alternates.front());
  if (response.body.empty()) return store(fetch.name, {.url = fetch.url, .error = "it holds no JSON"});
  store(fetch.name, {.url = fetch.url, .json = std::move(response.body)});
}

void JsonLdContextLoader::store(const std::string& name, rdf::RemoteContext context) {
  known_[name] = context;
  new_[name] = std::move(context);
  changed_ = true;
}

}  // namespace wend::query
