#pragma once

#include <future>
#include <memory>
#include <string>
#include <vector>

#include "actors/engine.hpp"
#include "cli/serve/configuration.hpp"
#include "server/log.hpp"

namespace wend::cli {

/// An engine whose queries share the daemon's VoID descriptions, and the answers to their probes.
class CatalogEngine final : public actors::Engine {
 public:
  /// All must outlive it, and the log must outlive `engine` too.
  CatalogEngine(actors::Engine& engine, const Configuration& configuration, const server::Log& log);

  /// Reads the descriptions, and returns once they are in force.
  Result<> load();
  /// Has them read again in the background. The present ones hold until that has succeeded.
  Result<> reload();

  std::unique_ptr<actors::RunningQuery> submit(protocol::QueryRequest request, std::uint64_t credit,
                                               actors::QueryListener listener) override;

 private:
  struct Current;

  Result<std::future<Result<>>> begin_loading();

  actors::Engine& engine_;
  const Configuration& configuration_;
  const server::Log& log_;
  std::shared_ptr<Current> current_;  ///< Shared with the listener of `loading_`, which may outlive this.
  std::unique_ptr<actors::RunningQuery> loading_;
};

}  // namespace wend::cli
