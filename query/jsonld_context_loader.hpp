#pragma once

#include <functional>
#include <list>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "query/bounds.hpp"
#include "query/query_stats.hpp"

namespace wend::query {

/// Fetches the remote JSON-LD contexts of one query, each once.
class JsonLdContextLoader {
 public:
  static constexpr std::size_t max_contexts = 10'000;

  JsonLdContextLoader(protocol::JobId job, const Bounds& bounds, QueryStats& stats, Outbox& outbox)
      : job_(job), bounds_(bounds), stats_(stats), outbox_(outbox) {}

  /// Has `resume` call `then` once each of the URLs is among the known ones, if only with an error.
  void await(std::vector<std::string> urls, std::function<void()> then);
  void deliver(protocol::Document document);
  void resume();

  [[nodiscard]] const rdf::RemoteContexts& known() const { return known_; }
  /// Those that have become known since the last call.
  rdf::RemoteContexts take_new() { return std::exchange(new_, {}); }
  /// Whether `resume` has something to do.
  [[nodiscard]] bool has_news() const { return changed_; }
  [[nodiscard]] bool idle() const { return waiting_.empty(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct Fetch {
    std::string name, url;
    std::uint8_t hops = 0;
  };
  struct Waiter {
    std::vector<std::string> urls;
    std::function<void()> then;
  };

  void fetch(const std::string& name, std::string_view iri, std::uint8_t hops);
  void shelve(const std::string& name, rdf::RemoteContext context);

  protocol::JobId job_;
  const Bounds& bounds_;
  QueryStats& stats_;
  Outbox& outbox_;
  std::set<std::string> asked_;
  std::map<std::uint32_t, Fetch> fetches_;
  std::uint32_t next_id_ = 0;
  rdf::RemoteContexts known_, new_;
  std::list<Waiter> waiting_;
  bool changed_ = false;
  std::size_t bytes_ = 0;
};

}  // namespace wend::query
