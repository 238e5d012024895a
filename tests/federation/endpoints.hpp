#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "cli/demo/memory_endpoint.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/process.hpp"

namespace wend::testing {

/// Turtle and queries have the prefix `:` for this namespace.
inline constexpr std::string_view example_prefix = "PREFIX : <http://example.org/>\n";

/// A SPARQL endpoint on loopback.
class TestEndpoint {
 public:
  /// Answers a request in place of the endpoint, whose `reply` gives the honest answer to a query.
  using Habit = std::function<HttpReply(const HttpRequest& request, TestEndpoint& self)>;

  explicit TestEndpoint(std::string_view turtle, Habit habit = {});

  HttpReply reply(const std::string& query);
  [[nodiscard]] std::string url() const { return server.url("/sparql"); }
  /// Those that have come, and hold the text.
  [[nodiscard]] std::vector<std::string> queries(std::string_view with = "") const;

 private:
  std::mutex mutex_;
  cli::MemoryEndpoint data_;

 public:
  HttpServer server;
};

/// Gives no more than so many rows, and says so in a header if `announced`.
TestEndpoint::Habit row_cap(std::size_t rows, bool announced);

/// One run of the program.
struct Asked : Ended {
  /// The lines after the header, sorted, without the namespace of `:` and without the labels of blank nodes.
  std::vector<std::string> rows;
  std::string stats;
};

/// Runs wend with these arguments, on loopback only.
Ended run_wend(std::vector<std::string> arguments);
Asked ask(const std::string& query, std::vector<std::string> options);

/// `count` lines, in each of which "{0}" is its number.
std::string numbered(std::size_t count, std::string_view line);

}  // namespace wend::testing
