// One HTTP connection: its requests in turn, each read within a deadline and then answered.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/ascii.hpp"
#include "server/access.hpp"
#include "server/http/parser.hpp"
#include "server/http/reply.hpp"
#include "server/routes.hpp"
#include "server/service.hpp"
#include "server/sparql_answer.hpp"

namespace wend::server {
namespace {

/// How long a connection past `max_clients` has to show that it is a probe.
constexpr double probe_seconds = 2;

bool is_probe(const http::Request& request) {
  return request.method != "POST" &&
         (request.path == "/healthz" || request.path == "/readyz" || request.path == "/metrics");
}

class HttpSession final : public Session {
 public:
  HttpSession(const Service& service, Peer& peer, Admission admission)
      : service_(service), peer_(peer), is_over_limit_(admission == Admission::too_many_clients) {
    begin_request();
    if (is_over_limit_) peer_.set_deadline(std::min(probe_seconds, service_.settings.request_timeout));
  }

  void received(std::string_view bytes) override {
    input_ += bytes;
    // Reading goes on during an answer, to see the client leave. What it sends meanwhile waits its turn.
    if (state_ != State::reading && input_.size() > http::max_header_size) return stop();
    read_requests();
  }

  [[nodiscard]] std::size_t unfinished() const override {
    return state_ == State::reading ? input_.size() + parser_->bytes() : 0;
  }

  void flushed() override {
    if (answer_) answer_->resume();
    read_requests();
  }

  void expired() override {
    if (state_ == State::answering) return answer_->start_streaming();
    if (state_ == State::idle) return stop();
    if (is_over_limit_) return turn_away();
    refuse(http::Response::text(http::Status::request_timeout,
                                fmt::format("a request must arrive within {} s", service_.settings.request_timeout)));
  }

  void stop() override {
    if (state_ == State::answering) reply_->break_off();
    peer_.close();
    state_ = State::closed;
  }

 private:
  enum class State : std::uint8_t { idle, reading, answering, closed };

  void read_requests() {
    while (true) {
      if (state_ == State::idle && !input_.empty() && !peer_.congested()) begin_request();
      if (state_ != State::reading) return;
      auto stage = parser_->parse(input_);
      if (!stage) return refuse(std::move(stage.error()));
      if (*stage == http::Parser::Stage::needs_more) return;
      if (*stage == http::Parser::Stage::header_read) {
        check_header(parser_->request());
      } else {
        respond(std::exchange(parser_->request(), {}));
      }
    }
  }

  void begin_request() {
    state_ = State::reading;
    parser_.emplace(service_.settings.max_request_size);
    peer_.set_deadline(service_.settings.request_timeout);
  }

  void turn_away() {
    refuse(
        http::Response::text(http::Status::unavailable, "the daemon has too many connections", {{"Retry-After", "1"}}));
  }

  void check_header(http::Request& request) {
    if (is_over_limit_ && !is_probe(request)) return turn_away();
    request.keep_alive = request.keep_alive && !is_over_limit_;
    if (auto refusal = refusal_of(service_, request)) return refuse(std::move(*refusal));
    if (request.is_1_1 && ascii::to_lower(request.field("expect")) == "100-continue") {
      peer_.send("HTTP/1.1 100 Continue\r\n\r\n");
    }
  }

  void respond(const http::Request& request) {
    reply_.emplace(peer_, request, cors_fields(service_.settings, request));
    // The settings may have changed since the header was judged.
    std::optional<http::Response> response = refusal_of(service_, request);
    if (!response) response = response_to(service_, request);
    if (!response) {
      auto operation = read_query_operation(request, endpoint_url(service_.settings, request), service_.defaults,
                                            service_.query_options);
      if (operation) return answer(std::move(*operation), *client_of(service_.settings, request));
      response = std::move(operation.error());
    }
    send(std::move(*response));
  }

  void answer(QueryOperation operation, const NamedClient& client) {
    if (!operation.require_complete) operation.require_complete = service_.settings.require_complete;
    state_ = State::answering;
    peer_.clear_deadline();
    answer_.emplace(service_.registry, client, std::move(operation), peer_, *reply_, [this] {
      answer_.reset();
      end_exchange();
      read_requests();
    });
  }

  /// Responds without having read the whole request, so the connection cannot be used again.
  void refuse(http::Response response) {
    http::Request& request = parser_->request();
    request.keep_alive = false;
    reply_.emplace(peer_, request, cors_fields(service_.settings, request));
    send(std::move(response));
  }

  void send(http::Response response) {
    if (response.status >= http::Status::bad_request) {
      service_.log.write(Level::info, "client_error",
                         {{"client", peer_.address()},
                          {"status", static_cast<std::uint64_t>(response.status)},
                          {"message", std::string_view(response.body).substr(0, response.body.find('\n'))}});
    }
    reply_->send(std::move(response));
    end_exchange();
  }

  void end_exchange() {
    state_ = reply_->reusable() ? State::idle : State::closed;
    peer_.set_deadline(service_.settings.idle_timeout);
  }

  const Service& service_;
  Peer& peer_;
  bool is_over_limit_;  ///< It is past `max_clients`, and may make one probe.
  State state_ = State::reading;
  std::string input_;
  std::optional<http::Parser> parser_;
  std::optional<http::Reply> reply_;
  std::optional<SparqlAnswer> answer_;
};

}  // namespace

std::unique_ptr<Session> http_session(const Service& service, Peer& peer, Admission admission) {
  return std::make_unique<HttpSession>(service, peer, admission);
}

}  // namespace wend::server
