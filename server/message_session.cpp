// The daemon's side of the messaging protocol.

#include <fmt/format.h>

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <map>
#include <memory>
#include <utility>

#include "protocol/wire.hpp"
#include "server/access.hpp"
#include "server/service.hpp"

namespace wend::server {
namespace {

namespace wire = protocol::wire;

/// A client that has not shown its token yet gets no more memory than this.
constexpr std::size_t max_hello_size = std::size_t{16} << 10U;

class MessageSession final : public Session {
 public:
  MessageSession(const Service& service, Peer& peer, Admission admission) : service_(service), peer_(peer) {
    watch();
    if (admission == Admission::too_many_clients) {
      handle(wire::Fault{wire::ErrorCode::too_many_clients, "the daemon has too many connections; try again soon"});
    }
  }

  void received(std::string_view bytes) override {
    while (!closed_ && !bytes.empty()) {
      const std::size_t end = std::min(bytes.find('\n'), bytes.size());
      const std::size_t limit = greeted_ ? service_.settings.max_request_size : max_hello_size;
      if (line_.size() + end > limit) {
        return handle(wire::Fault{wire::ErrorCode::too_large, fmt::format("a message may have {} bytes", limit)});
      }
      line_ += bytes.substr(0, end);
      if (end == bytes.size()) break;
      bytes.remove_prefix(end + 1);
      take(std::exchange(line_, {}));
      if (greeted_) awaited_.reset();
    }
    watch();
  }

  [[nodiscard]] std::size_t unfinished() const override { return line_.size(); }

  void flushed() override {
    for (auto& [id, query] : queries_) query.resume();
  }

  void expired() override {
    const Timeout timeout = timeout_for(*awaited_);
    handle(wire::Fault{wire::ErrorCode::timeout, fmt::format("waited {} s for {}", timeout.seconds, timeout.what)});
  }

  void stop() override { handle(wire::Fault{wire::ErrorCode::shutting_down, "the daemon is shutting down"}); }

 private:
  /// What the daemon needs of the client to go on.
  enum class Awaited : std::uint8_t { hello, rest_of_message, query, credit };
  struct Timeout {
    double seconds;
    std::string_view what;
  };

  [[nodiscard]] Timeout timeout_for(Awaited awaited) const {
    const Settings& settings = service_.settings;
    if (awaited == Awaited::hello) return {settings.request_timeout, "a hello"};
    if (awaited == Awaited::rest_of_message) return {settings.request_timeout, "the rest of a message"};
    if (awaited == Awaited::query) return {settings.idle_timeout, "a query"};
    return {settings.send_timeout, "credit"};
  }

  [[nodiscard]] std::optional<Awaited> now_awaited() const {
    if (!greeted_) return Awaited::hello;
    if (!line_.empty()) return Awaited::rest_of_message;
    if (queries_.empty()) return Awaited::query;
    if (std::ranges::all_of(queries_, [](const auto& entry) { return entry.second.out_of_credit(); })) {
      return Awaited::credit;
    }
    return std::nullopt;
  }

  /// A deadline runs from when its wait began, so bytes that trickle in do not put it off.
  void watch() {
    const std::optional<Awaited> awaited = now_awaited();
    if (!awaited) {
      peer_.clear_deadline();
    } else if (awaited != awaited_) {
      peer_.set_deadline(timeout_for(*awaited).seconds);
    }
    awaited_ = awaited;
  }

  void take(std::string_view line) {
    if (line.find_first_not_of(" \t\r") == std::string_view::npos) return;
    auto command = wire::decode_command(line, service_.defaults);
    if (!greeted_ && !std::holds_alternative<wire::Hello>(command)) {
      const auto* fault = std::get_if<wire::Fault>(&command);
      if (fault == nullptr || !fault->fatal()) {
        command = wire::Fault{wire::ErrorCode::hello_expected, R"(start with {"type":"hello","version":1})"};
      }
    }
    std::visit([this](auto& typed) { handle(std::move(typed)); }, command);
  }

  void handle(const wire::Fault& fault) {
    peer_.send(wire::encode(fault));
    const bool notable = fault.fatal() && fault.code != wire::ErrorCode::shutting_down;
    service_.log.write(notable ? Level::info : Level::debug, "client_error",
                       {{"client", peer_.address()},
                        {"code", std::string_view(boost::describe::enum_to_string(fault.code, ""))},
                        {"message", fault.message}});
    if (!fault.fatal()) return;
    closed_ = true;
    peer_.close();
  }

  /// Ends the connection unless its token is right. It is asked for each command, since a token can be withdrawn.
  const NamedClient* authenticate() {
    const NamedClient* client = client_with_token(service_.settings, token_);
    if (client == nullptr) handle(wire::Fault{wire::ErrorCode::unauthorized, "the token is missing or wrong"});
    return client;
  }

  void handle(const wire::Hello& hello) {
    if (hello.version != wire::protocol_version) {
      return handle(wire::Fault{wire::ErrorCode::unsupported_version,
                                fmt::format("this daemon speaks version {} of the protocol", wire::protocol_version)});
    }
    token_ = hello.token;
    if (authenticate() == nullptr) return;
    greeted_ = true;
    peer_.send(wire::encode_welcome(service_.settings.max_request_size));
  }

  void handle(wire::Submit&& submit) {
    const NamedClient* client = authenticate();
    if (client == nullptr) return;
    const std::uint64_t id = submit.id;
    if (queries_.contains(id)) {
      return handle(wire::Fault{wire::ErrorCode::duplicate_id, fmt::format("query {} has not finished yet", id)});
    }
    // Shared, since the handler is copied for each call.
    const auto encoder = std::make_shared<wire::EventEncoder>(submit.rdf_version);
    const auto pass_on = [this, id, encoder](const ClientQuery& query, const protocol::Event& event) {
      peer_.send(encoder->encode(event, id, query.id()));
      if (std::holds_alternative<protocol::Finished>(event)) queries_.erase(id);
      watch();
    };
    queries_.try_emplace(id, service_.registry, *client, std::move(submit.request),
                         ClientQuery::Connection{"messages", peer_, submit.credit, pass_on});
  }

  // These two may cross their query's last message, so an unknown id is no error.
  void handle(const wire::Credit& credit) {
    if (const auto found = queries_.find(credit.id); found != queries_.end()) found->second.grant(credit.rows);
  }

  void handle(const wire::Cancel& cancel) {
    if (const auto found = queries_.find(cancel.id); found != queries_.end()) found->second.cancel();
  }

  void handle(const wire::ListQueries& /*command*/) {
    if (const NamedClient* client = authenticate())
      peer_.send(wire::encode_query_list(service_.registry.list(*client)));
  }

  void handle(const wire::CancelQuery& command) {
    if (const NamedClient* client = authenticate()) {
      peer_.send(wire::encode_cancel_result(command.query_id, service_.registry.cancel(command.query_id, *client)));
    }
  }

  const Service& service_;
  Peer& peer_;
  std::string token_;
  std::string line_;
  bool greeted_ = false;
  bool closed_ = false;
  std::optional<Awaited> awaited_;
  std::map<std::uint64_t, ClientQuery> queries_;
};

}  // namespace

std::unique_ptr<Session> message_session(const Service& service, Peer& peer, Admission admission) {
  return std::make_unique<MessageSession>(service, peer, admission);
}

}  // namespace wend::server
