#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>
#include "protocol/messages.hpp"
#include "query/shared_state.hpp"

namespace wend::testing {

/// Turtle documents by URL, in which ":" is a prefix.
class MadeWeb {
 public:
  static constexpr const char* origin = "http://made.example/";

  /// With `links_back`, a document holds the links to its resource too.
  explicit MadeWeb(bool links_back = true) : links_back_(links_back) {}

  /// Subject and object are paths.
  void link(const std::string& subject, const std::string& predicate, const std::string& object);
  /// The same, but the object's document leaves it out.
  void link_unlisted(const std::string& subject, const std::string& predicate, const std::string& object);
  /// The document at `path` moves to `target`, to which a 303 leads.
  void move(const std::string& path, const std::string& target);
  void say(const std::string& subject, const std::string& rest);
  void put(const std::string& url, std::string turtle) { documents_[url] = std::move(turtle); }

  [[nodiscard]] web::Response answer(const web::Request& request) const;
  /// A query with the same prefix and base.
  [[nodiscard]] static protocol::QueryRequest request(const std::string& text, heuristics::Settings pruning = {});

 private:
  bool links_back_;
  std::map<std::string, std::string> documents_, redirects_;
};

/// All that a client has heard of one query.
struct Heard {
  std::multiset<std::string> rows;
  std::vector<protocol::Warning> warnings;
  planner::Explanation plan;
  std::optional<protocol::Finished> finished;

  void hear(const protocol::Event& event);
  [[nodiscard]] const protocol::Stats& stats() const { return finished->stats; }
  /// The share of the other's rows that are among these.
  [[nodiscard]] double recall(const Heard& exact) const;
  [[nodiscard]] std::size_t wrong_rows(const Heard& exact) const;
  /// The share of the other's requests that were not sent.
  [[nodiscard]] double savings(const Heard& exact) const;
};

struct Simulated : Heard {
  std::multiset<std::string> requested;
};

/// Runs a query with no actor and no socket. The seed decides every random choice, and the order of the documents.
Simulated simulate(const MadeWeb& web, protocol::QueryRequest request, std::uint64_t seed = 1,
                   query::SharedState shared = {});

}  // namespace wend::testing
