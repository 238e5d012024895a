#include "tests/cli/program.hpp"

#include <fmt/core.h>

#include <boost/json/parse.hpp>
#include <sstream>

namespace wend::testing {

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Words lines_of(const std::string& text) {
  Words lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

Words wend_command(const Words& arguments) {
  // Sanitizers reserve terabytes.
  const Words cap = std::string_view(WEND_SANITIZE).empty() ? Words{"prlimit", "--data=2147483648"} : Words{};
  return cap + Words{built_file("wend")} + arguments;
}

Words Answer::rows() const {
  const Words lines = lines_of(out);
  return lines.empty() ? lines : Words(lines.begin() + 1, lines.end());
}

ProgramTest::ProgramTest() {
  server.route("/step", [](const HttpRequest& request) {
    const int step = std::stoi(request.target.substr(request.target.find('?') + 1));
    return document(fmt::format("<> :next <?{}> ; :name '{:>1000}' .", step + 1, step));
  });
}

HttpReply ProgramTest::document(const std::string& turtle, std::chrono::milliseconds delay) {
  return {.body = "@prefix : <urn:example:> .\n" + turtle, .delay = delay};
}

void ProgramTest::list(const Words& paths) {
  std::string turtle;
  for (const std::string& path : paths) turtle += fmt::format("<> :lists <{}#it> .\n", path);
  serve("/start", turtle);
}

Words ProgramTest::query_command(const std::string& text, const Words& options) const {
  const std::string whole = fmt::format("BASE <{}> PREFIX : <urn:example:>\n{}", server.url("/"), text);
  return wend_command({"query", "-e", whole, "--only-host", "127.*", "--stats", folder.path("stats.json")}) + options;
}

Answer ProgramTest::answer_of(const Ended& ended) const {
  return {ended, boost::json::parse(read_file(folder.path("stats.json"))).as_object()};
}

Answer ProgramTest::query(const std::string& text, const Words& options) const {
  return answer_of(run(query_command(text, options)));
}

}  // namespace wend::testing
