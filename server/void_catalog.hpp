#pragma once

#include <functional>
#include <future>
#include <memory>
#include <vector>

#include "actors/engine.hpp"
#include "server/log.hpp"

namespace wend::server {

/// Has an engine read the daemon's VoID descriptions, which all its queries then share.
class VoidCatalog {
 public:
  /// Gives a request with the VoID files, as they are just now, the VoID IRIs and the trust in them.
  using Descriptions = std::function<Result<protocol::QueryRequest>()>;

  /// Both must outlive it, and the log must outlive the engine too.
  VoidCatalog(actors::Engine& engine, const Log& log, Descriptions descriptions)
      : engine_(engine), log_(log), descriptions_(std::move(descriptions)) {}

  /// Reads the descriptions, and returns once they are in force.
  Result<> load();
  /// Has them read again in the background. The present ones hold until that has succeeded.
  Result<> reload();

  /// The logins made from passwords in the URLs of the descriptions. They change on the thread of `reload`.
  [[nodiscard]] const std::vector<web::Login>& logins() const { return logins_; }

 private:
  Result<std::future<Result<>>> begin_loading();

  actors::Engine& engine_;
  const Log& log_;
  Descriptions descriptions_;
  std::vector<web::Login> logins_;
  std::unique_ptr<actors::RunningQuery> loading_;
};

}  // namespace wend::server
