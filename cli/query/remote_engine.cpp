#include "cli/query/remote_engine.hpp"

namespace wend::cli {
namespace {

class RemoteQuery final : public actors::RunningQuery {
 public:
  RemoteQuery(client::Connection& connection, client::Connection::QueryId id) : connection_(connection), id_(id) {}

  void grant(std::uint64_t rows, std::uint64_t /*bytes*/) override { connection_.grant(id_, rows); }
  void cancel() override { connection_.cancel(id_); }

 private:
  client::Connection& connection_;
  client::Connection::QueryId id_;
};

class RemoteEngine final : public actors::Engine {
 public:
  explicit RemoteEngine(std::unique_ptr<client::Connection> connection) : connection_(std::move(connection)) {}

  std::unique_ptr<actors::RunningQuery> submit(protocol::QueryRequest request, std::uint64_t credit,
                                               actors::QueryListener listener) override {
    return std::make_unique<RemoteQuery>(*connection_, connection_->submit(request, credit, std::move(listener)));
  }

 private:
  std::unique_ptr<client::Connection> connection_;
};

}  // namespace

Result<std::unique_ptr<actors::Engine>> connect_engine(const client::DaemonAddress& daemon) {
  auto connection = client::Connection::open(daemon);
  if (!connection) return failure(connection.error());
  return std::make_unique<RemoteEngine>(std::move(*connection));
}

}  // namespace wend::cli
