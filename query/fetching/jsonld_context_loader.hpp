#pragma once

#include <deque>
#include <functional>
#include <list>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "query/budget.hpp"
#include "query/fetching/fetch_jobs.hpp"
#include "web/redirects.hpp"

namespace wend::query {

/// Fetches the remote JSON-LD contexts of one query, each once.
class JsonLdContextLoader {
 public:
  static constexpr std::size_t max_contexts = 10'000;

  JsonLdContextLoader(FetchJobs& jobs, const Bounds& bounds, Budget& budget);

  /// Has `advance` call `then` once each of the URLs is among the known ones, if only with an error.
  void await(std::vector<std::string> urls, std::function<void()> then);
  /// Resumes those whose contexts have come, and requests the others as far as the budget allows.
  void advance();

  [[nodiscard]] const rdf::RemoteContexts& known() const { return known_; }
  /// Those that have become known since the last call.
  rdf::RemoteContexts take_new() { return std::exchange(new_, {}); }
  /// Whether `advance` has something to do.
  [[nodiscard]] bool has_work() const { return changed_; }
  [[nodiscard]] bool idle() const { return waiting_.empty(); }

 private:
  struct Fetch {
    std::string name;  ///< The URL as the document spells it.
    std::string url;
    web::RedirectChain redirects{max_hops};
  };
  struct Waiter {
    std::vector<std::string> urls;
    std::function<void()> then;
  };

  void enqueue(Fetch fetch);
  void receive(protocol::Document document);
  void store(const std::string& name, rdf::RemoteContext context);

  FetchJobs& jobs_;
  const Bounds& bounds_;
  Budget& budget_;
  protocol::JobId job_;
  std::set<std::string> asked_;
  std::deque<Fetch> unsent_;
  std::map<std::uint32_t, Fetch> in_flight_;
  std::uint32_t next_id_ = 0;
  rdf::RemoteContexts known_, new_;
  std::list<Waiter> waiting_;
  bool changed_ = false;
};

}  // namespace wend::query
