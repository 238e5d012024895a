#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "heuristics/memory.hpp"
#include "protocol/options.hpp"

namespace wend::query {

class FactStore;

/// One query's view of its process's FactStore. It is empty, and keeps nothing, for a query that has credentials or has
/// switched the memory off. A query with mirrors sees other hosts than its IRIs name, and shares its facts only with
/// queries that have the same mirrors.
class QueryMemory final : public heuristics::Memory {
 public:
  /// `store` may be missing.
  QueryMemory(std::shared_ptr<FactStore> store, const protocol::QueryRequest& request);

  [[nodiscard]] std::optional<heuristics::Fact> recall(const std::string& key) override;
  void learn(heuristics::Fact fact) override;
  /// Hands what was learned to the store.
  void commit();

  [[nodiscard]] std::size_t recalled() const { return recalled_.size(); }

 private:
  std::shared_ptr<FactStore> store_;
  std::string scope_;  ///< Appended to each key.
  std::vector<heuristics::Fact> learned_;
  std::set<std::string> recalled_;
};

}  // namespace wend::query
