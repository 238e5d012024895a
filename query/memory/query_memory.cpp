#include "query/memory/query_memory.hpp"

#include <utility>

#include "query/memory/fact_store.hpp"

namespace wend::query {

QueryMemory::QueryMemory(std::shared_ptr<FactStore> store, const protocol::QueryRequest& request) {
  if (!request.pruning.memory || request.policy.is_personal()) return;
  store_ = std::move(store);
  for (const web::Mirror& mirror : request.policy.scope.mirrors) scope_ += " mirror " + mirror.from + " " + mirror.to;
}

std::optional<heuristics::Fact> QueryMemory::recall(const std::string& key) {
  auto fact = store_ ? store_->find(key + scope_, FactStore::Clock::now()) : std::nullopt;
  if (fact) recalled_.insert(key);
  return fact;
}

void QueryMemory::learn(heuristics::Fact fact) {
  fact.key += scope_;
  if (store_) learned_.push_back(std::move(fact));
}

void QueryMemory::commit() {
  if (store_) store_->add(std::exchange(learned_, {}), FactStore::Clock::now());
}

}  // namespace wend::query
