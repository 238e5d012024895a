#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "protocol/wire.hpp"
#include "server/http/reply.hpp"
#include "server/negotiation.hpp"
#include "server/query_registry.hpp"
#include "server/sparql_request.hpp"

namespace wend::server {

/// Runs a query, and turns its events into an HTTP response.
///
/// The header is held back until a moment after the first row. So a query that fails without a row, or ends quickly,
/// tells how it went in the status and the header. One that is streamed tells in the trailer and, where the format has
/// room, in the body. If a client could take a stream that was cut for a whole one, the transfer is broken off.
///
/// If the answer must be complete, all of it is held back as far as memory allows, so that the status can tell.
class SparqlAnswer {
 public:
  /// `ended` is called when the response is over, and may destroy this.
  SparqlAnswer(QueryRegistry& registry, const NamedClient& client, QueryOperation operation, Peer& peer,
               http::Reply& reply, std::function<void()> ended);

  void resume() { query_.resume(); }
  /// Sends the header that was held back. The session calls it at the deadline that this class has set on the peer.
  void start_streaming();

 private:
  void on_event(const protocol::Event& event);
  /// False if it had to refuse the request.
  bool choose_format(const sparql::Head& head);
  void write_rows(const protocol::Rows& rows);
  void finish(const protocol::Finished& finished);
  /// Always false for a client that takes the events themselves, since the last of them says if the answer is complete.
  [[nodiscard]] bool must_be_complete() const { return writer_ && operation_.require_complete.value_or(false); }
  [[nodiscard]] http::Fields content_fields() const;

  QueryOperation operation_;
  Peer& peer_;
  http::Reply& reply_;
  std::function<void()> ended_;
  ClientQuery query_;

  std::optional<Offer> offer_;
  std::unique_ptr<sparql::ResultWriter> writer_;  ///< None if the client takes the events themselves.
  protocol::wire::EventEncoder encoder_{protocol::RdfVersion::rdf_1_1};
  std::string early_events_;   ///< Warnings from before the format was chosen. They follow `started`.
  std::string warning_lines_;  ///< The first warnings, which often tell why a query failed.
  std::string unsent_;
  bool has_rows_ = false;
  bool streaming_ = false;
};

}  // namespace wend::server
