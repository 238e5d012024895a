#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/demo/loopback_server.hpp"
#include "cli/demo/memory_endpoint.hpp"
#include "cli/exit_status.hpp"
#include "cli/signals.hpp"
#include "protocol/options.hpp"

namespace wend::cli {

/// The datasets of examples/films, each behind an endpoint, and their VoID.
class FilmCloud {
 public:
  static constexpr std::string_view title = "Who likes films that a German has produced?";
  static constexpr std::string_view description = "http://catalog.example/void.ttl";
  static std::string query();

  FilmCloud();

  /// They lead from the example's hosts to the server at `origin`, which asks `page` for its targets.
  [[nodiscard]] std::vector<web::Mirror> mirrors(const std::string& origin) const;
  std::optional<LoopbackServer::Page> page(std::string_view target);

 private:
  std::map<std::string, MemoryEndpoint, std::less<>> endpoints_;  ///< By the name of the dataset.
};

/// Runs the example's query, and prints the datasets chosen, the reorganized query and the rows. `request` has the
/// options, with the mirrors.
ExitStatus show_federation(protocol::QueryRequest request, StopSignal& stop);

}  // namespace wend::cli
