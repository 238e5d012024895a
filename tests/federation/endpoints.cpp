#include "tests/federation/endpoints.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "sparql/query_parts.hpp"

namespace wend::testing {

TestEndpoint::TestEndpoint(std::string_view turtle, Habit habit)
    : data_(std::string(example_prefix).append(turtle)),
      server([this, habit = std::move(habit)](const HttpRequest& request) {
        return habit ? habit(request, *this) : reply(request.parameter("query"));
      }) {}

HttpReply TestEndpoint::reply(const std::string& query) {
  const std::scoped_lock lock(mutex_);
  auto json = data_.answer(query);
  if (!json) return {.status = 400, .content_type = "text/plain", .body = json.error().describe()};
  return {.content_type = std::string(cli::MemoryEndpoint::media_type), .body = std::move(*json)};
}

std::vector<std::string> TestEndpoint::queries(std::string_view with) const {
  std::vector<std::string> found;
  for (const HttpRequest& request : server.requests()) {
    std::string query = request.parameter("query");
    if (!query.empty() && query.find(with) != std::string::npos) found.push_back(std::move(query));
  }
  return found;
}

TestEndpoint::Habit row_cap(std::size_t rows, bool announced) {
  return [rows, announced](const HttpRequest& request, TestEndpoint& self) {
    const std::string query = request.parameter("query");
    if (query.starts_with("ASK")) return self.reply(query);
    sparql::QueryParts parts = sparql::QueryParts::of(query);
    const std::string prologue = std::exchange(parts.prologue, "");
    HttpReply reply = self.reply(fmt::format("{} SELECT * {{ {} }} LIMIT {}", prologue, parts.text(), rows));
    const std::string last_row =
        fmt::format("{} ASK {{ SELECT * {{ {} }} OFFSET {} }}", prologue, parts.text(), rows - 1);
    if (announced && self.reply(last_row).body.find("true") != std::string::npos) {
      reply.headers.emplace_back("X-SPARQL-MaxRows", std::to_string(rows));
    }
    return reply;
  };
}

Ended run_wend(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), built_file("wend"));
  arguments.insert(arguments.end(), {"--only-host", "127.*"});
  return run(arguments);
}

Asked ask(const std::string& query, std::vector<std::string> options) {
  const ScratchFolder folder;
  const std::string file = folder.write("query.rq", std::string(example_prefix) + query);
  options.insert(options.begin(), {"query", file, "--stats", folder.path("stats.json")});
  Asked asked{run_wend(std::move(options))};
  asked.stats = read_file(folder.path("stats.json"));
  std::istringstream lines(asked.out);
  std::string line;
  std::getline(lines, line);
  while (std::getline(lines, line)) {
    static const RE2 name("<http://example.org/([^>]*)>");
    static const RE2 label(R"(_:\w+)");
    RE2::GlobalReplace(&line, name, R"(:\1)");
    RE2::GlobalReplace(&line, label, "[]");
    asked.rows.push_back(line);
  }
  std::ranges::sort(asked.rows);
  return asked;
}

std::string numbered(std::size_t count, std::string_view line) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += fmt::format(fmt::runtime(line), i) + "\n";
  return text;
}

}  // namespace wend::testing
