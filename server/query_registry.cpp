#include "server/query_registry.hpp"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <mutex>

#include "monitoring/metrics.hpp"

namespace wend::server {
namespace {

/// Rows that the engine may have on their way to one connection, for one query.
constexpr std::uint64_t rows_in_transit = 2048;
constexpr double retry_after_restart = 5;
constexpr double retry_after_share = 1;
constexpr std::string_view shutting_down = "the daemon is shutting down";
/// Of a query's text, and of a message.
constexpr std::size_t logged_bytes = 2000;

std::string_view excerpt(std::string_view text) { return text.substr(0, logged_bytes); }

std::string host_of(const Peer& peer) { return peer.address().substr(0, peer.address().rfind(':')); }

}  // namespace

/// Outlives the registry, since the engine may call a listener late.
struct QueryRegistry::Mailbox {
  std::mutex mutex;
  Post post;
};

QueryRegistry::QueryRegistry(actors::Engine& engine, monitoring::Metrics& metrics, const Log& log,
                             std::uint32_t max_client_queries, Post post)
    : engine_(engine),
      metrics_(metrics),
      log_(log),
      max_client_queries_(max_client_queries),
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
      if (const auto found = open_.find(id); found != open_.end()) found->second->hear(std::move(event));
    });
  };
}

void QueryRegistry::refuse(std::uint64_t id, protocol::Ending ending, const std::string& why, double retry_after) {
  metrics_.query_ended({.outcome = boost::describe::enum_to_string(ending, ""), .mode = "exact", .complete = false});
  protocol::Finished finished = protocol::Finished::refusal(ending, why);
  finished.retry_after = retry_after;
  listener_for(id)(std::move(finished));
}

bool QueryRegistry::has_its_share(const std::string& host) const {
  const auto own = running_by_host_.find(host);
  return own != running_by_host_.end() && own->second >= max_client_queries_;
}

void QueryRegistry::cancel_all() {
  cancelled_all_ = true;
  for (const auto& [id, query] : open_) query->cancel();
}

ClientQuery::ClientQuery(QueryRegistry& registry, Result<protocol::QueryRequest> request, Client client)
    : registry_(registry), id_(++registry.last_id_), client_(std::move(client)), host_(host_of(client_.peer)) {
  registry_.open_[id_] = this;
  registry_.log_.write(Level::info, "query_received",
                       {{"query_id", id_}, {"client", client_.peer.address()}, {"protocol", client_.protocol}});
  if (!request) {
    registry_.refuse(id_, protocol::Ending::bad_query, request.error().describe());
  } else if (registry_.draining_) {
    registry_.refuse(id_, protocol::Ending::busy, std::string(shutting_down), retry_after_restart);
  } else if (registry_.has_its_share(host_)) {
    registry_.refuse(id_, protocol::Ending::busy,
                     "this client already runs as many queries as one may (max_client_queries)", retry_after_share);
  } else {
    registry_.log_.write(Level::debug, "query_text", {{"query_id", id_}, {"text", excerpt(request->text)}});
    running_ = registry_.engine_.submit(std::move(*request), take_portion(), registry_.listener_for(id_));
    ++registry_.running_by_host_[host_];
  }
}

ClientQuery::~ClientQuery() {
  release();
  if (registry_.open_.erase(id_) > 0) registry_.log_.write(Level::info, "query_abandoned", {{"query_id", id_}});
}

void ClientQuery::release() {
  if (!running_) return;
  running_.reset();
  if (--registry_.running_by_host_[host_] == 0) registry_.running_by_host_.erase(host_);
}

std::uint64_t ClientQuery::take_portion() {
  if (client_.peer.congested() || engine_credit_ > rows_in_transit / 2) return 0;
  const std::uint64_t portion = std::min(client_.credit, rows_in_transit - engine_credit_);
  client_.credit -= portion;
  engine_credit_ += portion;
  return portion;
}

void ClientQuery::grant(std::uint64_t rows) {
  client_.credit += std::min(rows, UINT64_MAX - client_.credit);
  resume();
}

void ClientQuery::cancel() {
  if (running_) running_->cancel();
}

void ClientQuery::resume() {
  if (!running_) return;
  if (const std::uint64_t portion = take_portion(); portion > 0) running_->grant(portion);
}

void ClientQuery::hear(protocol::Event event) {
  if (const std::uint64_t taken = protocol::credit_taken_by(event); taken > 0) {
    engine_credit_ -= std::min(engine_credit_, taken);
    resume();
  } else if (const auto* warning = std::get_if<protocol::Warning>(&event)) {
    registry_.log_.write(Level::debug, "query_warning",
                         {{"query_id", id_}, {"url", excerpt(warning->url)}, {"message", excerpt(warning->message)}});
    if (client_.peer.flooded()) return;
  } else if (std::holds_alternative<protocol::Progress>(event)) {
    if (client_.peer.congested()) return;
  } else if (auto* finished = std::get_if<protocol::Finished>(&event)) {
    if (finished->ending == protocol::Ending::cancelled && registry_.cancelled_all_) finished->message = shutting_down;
    registry_.open_.erase(id_);
    release();
    log_end(*finished);
  }
  const Handler handler = client_.handler;  // A copy, which outlasts this query.
  handler(*this, event);
}

void ClientQuery::log_end(const protocol::Finished& finished) const {
  const protocol::Stats& stats = finished.stats;
  const bool trouble = finished.ending == protocol::Ending::failed || finished.ending == protocol::Ending::busy;
  registry_.log_.write(trouble ? Level::warning : Level::info, "query_finished",
                       {{"query_id", id_},
                        {"ending", std::string_view(boost::describe::enum_to_string(finished.ending, ""))},
                        {"complete", stats.complete},
                        {"mode", std::string_view(boost::describe::enum_to_string(stats.mode, ""))},
                        {"rows", stats.rows},
                        {"requests", stats.requests},
                        {"seconds", stats.seconds},
                        {"message", excerpt(finished.message)}});
}

}  // namespace wend::server
