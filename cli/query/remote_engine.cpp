#include "cli/query/remote_engine.hpp"

namespace wend::cli {
namespace {

class RemoteQuery final : public actors::RunningQuery {
 public:
  RemoteQuery(protocol::Connection& connection, protocol::Connection::QueryId id) : connection_(connection), id_(id) {}

  void grant(std::uint64_t rows) override { connection_.grant(id_, rows); }
  void cancel() override { connection_.cancel(id_); }

 private:
  protocol::Connection& connection_;
  protocol::Connection::QueryId id_;
};

class RemoteEngine final : public actors::Engine {
 public:
  explicit RemoteEngine(std::unique_ptr<protocol::Connection> connection) : connection_(std::move(connection)) {}

  std::unique_ptr<actors::RunningQuery> submit(protocol::QueryRequest request, std::uint64_t credit,
                                               actors::QueryListener listener) override {
    return std::make_unique<RemoteQuery>(*connection_, connection_->submit(request, credit, std::move(listener)));
  }

 private:
  std::unique_ptr<protocol::Connection> connection_;
};

}  // namespace

Result<std::unique_ptr<actors::Engine>> connect_engine(const protocol::DaemonAddress& daemon) {
  auto connection = protocol::Connection::open(daemon);
  if (!connection) return failure(connection.error());
  return std::make_unique<RemoteEngine>(std::move(*connection));
}

}  // namespace wend::cli
