#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "actors/engine.hpp"
#include "protocol/query_summary.hpp"
#include "server/log.hpp"
#include "server/peer.hpp"
#include "server/settings.hpp"

namespace wend::server {

class QueryRegistry;

/// A query of one client. Destroying it abandons the query.
///
/// The engine gets credit in small portions, and only while the connection keeps up. So whatever credit a client gives,
/// one that reads slowly slows its own crawl and fills no memory.
class ClientQuery {
 public:
  /// May destroy the query.
  using Handler = std::function<void(const ClientQuery&, const protocol::Event&)>;

  struct Connection {
    std::string_view protocol;  ///< For the log.
    Peer& peer;
    std::uint64_t credit;
    Handler handler;
  };

  /// A request that is an error ends as a bad query. The handler is not called before this returns.
  ClientQuery(QueryRegistry& registry, const NamedClient& client, Result<protocol::QueryRequest> request,
              Connection connection);
  ~ClientQuery();
  ClientQuery(const ClientQuery&) = delete;
  ClientQuery& operator=(const ClientQuery&) = delete;

  /// The daemon's number for it, in the log and in the list of queries.
  [[nodiscard]] std::uint64_t id() const { return summary_.query_id; }
  [[nodiscard]] bool out_of_credit() const { return connection_.credit == 0 && engine_credit_ == 0; }

  void grant(std::uint64_t rows);
  void cancel();
  /// Passes credit on, if the connection has room again.
  void resume();

 private:
  friend class QueryRegistry;
  void start(const NamedClient& client, protocol::QueryRequest request);
  /// Lets go of the engine's query, and of its place among those that its client may run.
  void release();
  std::uint64_t take_portion();
  void on_event(protocol::Event event);
  void log_end(const protocol::Finished& finished) const;

  QueryRegistry& registry_;
  Connection connection_;
  protocol::QuerySummary summary_;  ///< Its `age` is filled in only when it is listed.
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::string account_;              ///< Whom it counts for: a named client, or else an IP address.
  std::string why_cancelled_;        ///< Empty unless that was done from outside its connection.
  std::uint64_t engine_credit_ = 0;  ///< Rows that the engine may still send.
  std::uint64_t bytes_taken_ = 0;    ///< Bytes received that the engine has no new credit for.
  std::unique_ptr<actors::RunningQuery> running_;
};

/// Stands between the engine's threads and the one thread on which all sessions run.
class QueryRegistry {
 public:
  /// Runs a task on the sessions' thread. It is called from any thread, but not once the registry is gone.
  using Post = std::function<void(std::function<void()>)>;

  QueryRegistry(actors::Engine& engine, monitoring::Metrics& metrics, const Log& log, const Settings& settings,
                const std::vector<web::Login>& shared_logins, Post post);
  ~QueryRegistry();
  QueryRegistry(const QueryRegistry&) = delete;
  QueryRegistry& operator=(const QueryRegistry&) = delete;

  [[nodiscard]] std::size_t open_queries() const { return open_.size(); }
  [[nodiscard]] bool draining() const { return draining_; }
  /// From now on, new queries are refused as busy.
  void drain() { draining_ = true; }
  void cancel_all();

  /// The running queries that the client oversees, the oldest first.
  [[nodiscard]] std::vector<protocol::QuerySummary> list(const NamedClient& client) const;
  /// False unless it is among those. Its own client still gets the rows found so far, and its end.
  bool cancel(std::uint64_t id, const NamedClient& client);

 private:
  friend class ClientQuery;
  struct Mailbox;
  actors::QueryListener listener_for(std::uint64_t id);
  /// Ends a query that the engine never sees.
  void refuse(std::uint64_t id, protocol::Ending ending, const std::string& why, double retry_after = 0);
  /// How many queries run for the account, on all its connections.
  [[nodiscard]] std::uint32_t running_for(const std::string& account) const;

  actors::Engine& engine_;
  monitoring::Metrics& metrics_;
  const Log& log_;
  const Settings& settings_;
  const std::vector<web::Login>& shared_logins_;
  std::shared_ptr<Mailbox> mailbox_;
  std::map<std::uint64_t, ClientQuery*> open_;
  std::map<std::string, std::uint32_t> running_by_account_;
  std::uint64_t last_id_ = 0;
  bool draining_ = false;
};

}  // namespace wend::server
