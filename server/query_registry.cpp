#include "server/query_registry.hpp"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <mutex>

#include "base/memory.hpp"
#include "monitoring/metrics.hpp"
#include "web/auth/url_passwords.hpp"

namespace wend::server {
namespace {

/// Rows that the engine may have on their way to one connection, for one query.
constexpr std::uint64_t rows_in_transit = 2048;
constexpr double retry_after_restart = 5;
constexpr double retry_after_share = 1;
constexpr std::string_view shutting_down = "the daemon is shutting down";
/// How much of a query's text, or of a message, goes into the log.
constexpr std::size_t logged_bytes = 2000;
/// How much of a query's text the list of running queries shows.
constexpr std::size_t listed_bytes = std::size_t{16} << 10U;

/// The start of a text, without passwords. They are taken out before the cut, since half a password is not recognized.
std::string excerpt(std::string_view text, std::size_t bytes = logged_bytes) {
  return web::without_passwords(text).substr(0, bytes);
}

std::string host_of(const Peer& peer) { return peer.address().substr(0, peer.address().rfind(':')); }

}  // namespace

/// Outlives the registry, since the engine may call a listener late.
struct QueryRegistry::Mailbox {
  std::mutex mutex;
  Post post;
};

QueryRegistry::QueryRegistry(actors::Engine& engine, monitoring::Metrics& metrics, const Log& log,
                             const Settings& settings, const std::vector<web::Login>& shared_logins, Post post)
    : engine_(engine),
      metrics_(metrics),
      log_(log),
      settings_(settings),
      shared_logins_(shared_logins),
      mailbox_(std::make_shared<Mailbox>()) {
  mailbox_->post = std::move(post);
}

QueryRegistry::~QueryRegistry() {
  const std::scoped_lock lock(mailbox_->mutex);
  mailbox_->post = nullptr;
}

actors::QueryListener QueryRegistry::listener_for(std::uint64_t id) {
  return [this, id, mailbox = mailbox_](protocol::Event event) {
    const std::scoped_lock lock(mailbox->mutex);
    if (!mailbox->post) return;
    mailbox->post([this, id, event = std::move(event)]() mutable {
      if (const auto found = open_.find(id); found != open_.end()) found->second->on_event(std::move(event));
    });
  };
}

void QueryRegistry::refuse(std::uint64_t id, protocol::Ending ending, const std::string& why, double retry_after) {
  metrics_.query_ended({.outcome = boost::describe::enum_to_string(ending, ""), .mode = "exact", .complete = false});
  protocol::Finished finished = protocol::Finished::refusal(ending, why);
  finished.retry_after = retry_after;
  listener_for(id)(std::move(finished));
}

std::uint32_t QueryRegistry::running_for(const std::string& account) const {
  const auto own = running_by_account_.find(account);
  return own == running_by_account_.end() ? 0 : own->second;
}

void QueryRegistry::cancel_all() {
  for (const auto& [id, query] : open_) {
    query->why_cancelled_ = shutting_down;
    query->cancel();
  }
}

std::vector<protocol::QuerySummary> QueryRegistry::list(const NamedClient& client) const {
  std::vector<protocol::QuerySummary> summaries;
  for (const auto& [id, query] : open_) {
    if (!query->running_ || !client.oversees(query->summary_.client)) continue;
    summaries.push_back(query->summary_);
    summaries.back().age = std::chrono::duration<double>(std::chrono::steady_clock::now() - query->began_).count();
  }
  return summaries;
}

bool QueryRegistry::cancel(std::uint64_t id, const NamedClient& client) {
  const auto found = open_.find(id);
  if (found == open_.end() || !client.oversees(found->second->summary_.client)) return false;
  ClientQuery& query = *found->second;
  log_.write(Level::info, "query_cancelled", {{"query_id", id}, {"client_name", client.name}});
  if (client.name != query.summary_.client) query.why_cancelled_ = "the query was cancelled by an administrator";
  query.cancel();
  return true;
}

ClientQuery::ClientQuery(QueryRegistry& registry, const NamedClient& client, Result<protocol::QueryRequest> request,
                         Connection connection)
    : registry_(registry),
      connection_(std::move(connection)),
      summary_{.query_id = ++registry.last_id_,
               .client = client.name,
               .address = connection_.peer.address(),
               .protocol = std::string(connection_.protocol)},
      account_(client.name.empty() ? host_of(connection_.peer) : "client " + client.name) {
  registry_.open_[id()] = this;
  registry_.log_.write(Level::info, "query_received",
                       {{"query_id", id()},
                        {"client", summary_.address},
                        {"client_name", client.name},
                        {"protocol", summary_.protocol}});
  if (request) summary_.label = excerpt(request->label);
  if (request) request = request_of_client(std::move(*request), client, registry_.shared_logins_);
  const bool has_own_limit = client.max_queries > 0;
  if (!request) {
    registry_.refuse(id(), protocol::Ending::bad_query, web::without_passwords(request.error().describe()));
  } else if (registry_.draining_) {
    registry_.refuse(id(), protocol::Ending::busy, std::string(shutting_down), retry_after_restart);
  } else if (registry_.running_for(account_) >=
             (has_own_limit ? client.max_queries : registry_.settings_.max_client_queries)) {
    registry_.refuse(id(), protocol::Ending::busy,
                     std::string("this client already runs as many queries as one may (") +
                         (has_own_limit ? "its max_queries)" : "max_client_queries)"),
                     retry_after_share);
  } else {
    start(client, std::move(*request));
  }
}

void ClientQuery::start(const NamedClient& client, protocol::QueryRequest request) {
  request.policy.client = account_;
  request.policy.share = client.share;
  summary_.text = excerpt(request.text, listed_bytes);
  registry_.log_.write(Level::debug, "query_text", {{"query_id", id()}, {"text", excerpt(summary_.text)}});
  running_ = registry_.engine_.submit(std::move(request), take_portion(), registry_.listener_for(id()));
  ++registry_.running_by_account_[account_];
}

ClientQuery::~ClientQuery() {
  release();
  if (registry_.open_.erase(id()) > 0) registry_.log_.write(Level::info, "query_abandoned", {{"query_id", id()}});
}

void ClientQuery::release() {
  if (!running_) return;
  running_.reset();
  if (--registry_.running_by_account_[account_] == 0) registry_.running_by_account_.erase(account_);
}

std::uint64_t ClientQuery::take_portion() {
  if (connection_.peer.congested() || engine_credit_ > rows_in_transit / 2) return 0;
  const std::uint64_t portion = std::min(connection_.credit, rows_in_transit - engine_credit_);
  connection_.credit -= portion;
  engine_credit_ += portion;
  return portion;
}

void ClientQuery::grant(std::uint64_t rows) {
  connection_.credit += std::min(rows, UINT64_MAX - connection_.credit);
  resume();
}

void ClientQuery::cancel() {
  summary_.cancelled = true;
  if (running_) running_->cancel();
}

void ClientQuery::resume() {
  if (!running_) return;
  const std::uint64_t portion = take_portion();
  const bool returns_bytes = !connection_.peer.congested() && bytes_taken_ >= protocol::row_bytes_in_transit / 4;
  if (portion > 0 || returns_bytes) running_->grant(portion, returns_bytes ? std::exchange(bytes_taken_, 0) : 0);
}

void ClientQuery::on_event(protocol::Event event) {
  if (const std::uint64_t taken = protocol::credit_taken_by(event); taken > 0) {
    engine_credit_ -= std::min(engine_credit_, taken);
    if (const auto* rows = std::get_if<protocol::Rows>(&event)) summary_.stats.rows += rows->count;
    bytes_taken_ += protocol::bytes_taken_by(event);
    resume();
  } else if (const auto* warning = std::get_if<protocol::Warning>(&event)) {
    registry_.log_.write(Level::debug, "query_warning",
                         {{"query_id", id()}, {"url", excerpt(warning->url)}, {"message", excerpt(warning->message)}});
    if (connection_.peer.flooded()) return;
  } else if (const auto* progress = std::get_if<protocol::Progress>(&event)) {
    summary_.stats = progress->stats;
    if (connection_.peer.congested()) return;
  } else if (auto* finished = std::get_if<protocol::Finished>(&event)) {
    if (finished->ending == protocol::Ending::cancelled && !why_cancelled_.empty()) {
      finished->message = why_cancelled_;
    }
    registry_.open_.erase(id());
    release();
    log_end(*finished);
  }
  const Handler handler = connection_.handler;  // A copy, which outlasts this query.
  Peer& peer = connection_.peer;
  try {
    const memory::Scope scope(memory::Scope::refusable);
    handler(*this, event);
  } catch (const std::bad_alloc&) {
    peer.reset();  // The client must not take what follows for the whole answer.
  }
}

void ClientQuery::log_end(const protocol::Finished& finished) const {
  const protocol::Stats& stats = finished.stats;
  const bool trouble = finished.ending == protocol::Ending::failed || finished.ending == protocol::Ending::busy;
  registry_.log_.write(trouble ? Level::warning : Level::info, "query_finished",
                       {{"query_id", id()},
                        {"ending", std::string_view(boost::describe::enum_to_string(finished.ending, ""))},
                        {"complete", stats.complete},
                        {"mode", std::string_view(boost::describe::enum_to_string(stats.mode, ""))},
                        {"client_name", summary_.client},
                        {"label", summary_.label},
                        {"rows", stats.rows},
                        {"requests", stats.requests},
                        {"pruned", protocol::pruned_lookups(stats)},
                        {"estimated_recall", stats.estimated_recall},
                        {"seconds", stats.seconds},
                        {"message", excerpt(finished.message)}});
}

}  // namespace wend::server
