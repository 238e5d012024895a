#pragma once

#include <map>
#include <set>

#include "evaluation/remote/bind_join_source.hpp"

namespace wend::evaluation {

/// The source of a SERVICE that the user wrote, or of a query that goes whole to one endpoint. Its keys and solutions
/// end with the endpoint.
class ServiceSource final : public BindJoinSource {
 public:
  ServiceSource(const sparql::Pattern& service, RemoteContext& context);

  [[nodiscard]] std::vector<TermId> key_of(RowView values) const override;
  Fate fate_of(RowView values) override;
  sparql::RemoteSelect select(SentBlock& sent) override;
  void conclude() override;

 private:
  void route(Position key) override;
  void take(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader) override;
  void keep(SentBlock& sent, std::vector<TermId> solution, std::size_t number) override;
  void fail(const Block& block, const std::string& cause);

  const sparql::Service& service_;
  std::set<Position> failed_;
  std::map<std::string, std::string> refusals_;  ///< By endpoint: the cause for which it refused some keys.
};

}  // namespace wend::evaluation
