#pragma once

#include <gmock/gmock.h>

#include <boost/json/object.hpp>
#include <string>
#include <vector>

#include "tests/support/http_server.hpp"
#include "tests/support/process.hpp"

/// The real program, run against a server of the test's own.
namespace wend::testing {

using Words = std::vector<std::string>;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::UnorderedElementsAre;

/// The delay of a document that never comes.
inline constexpr std::chrono::minutes for_ever{10};

Words operator+(Words first, const Words& second);
Words lines_of(const std::string& text);
/// The built program with these arguments, under a cap on its memory.
Words wend_command(const Words& arguments);

struct Answer : Ended {
  boost::json::object stats;

  /// The lines of TSV below the header.
  [[nodiscard]] Words rows() const;
  [[nodiscard]] bool complete() const { return stats.at("complete").as_bool(); }
  [[nodiscard]] std::int64_t figure(std::string_view name) const { return stats.at(name).as_int64(); }
};

class ProgramTest : public ::testing::Test {
 protected:
  /// The names of what /start lists.
  static constexpr const char* names = "SELECT ?name { </start> :lists ?it . ?it :name ?name }";

  /// The server has /step?0, /step?1 and so on without end, each with a :next and a long :name.
  static constexpr const char* endless = "SELECT ?name { </step?0> :next* ?it . ?it :name ?name }";

  ProgramTest();

  /// In documents and queries, ":" is a prefix and relative IRIs are the server's.
  static HttpReply document(const std::string& turtle, std::chrono::milliseconds delay = {});
  void serve(const std::string& path, const std::string& turtle) { server.route(path, document(turtle)); }
  /// Serves /start, which lists <PATH#it> for each path.
  void list(const Words& paths);

  [[nodiscard]] Words query_command(const std::string& text, const Words& options = {}) const;
  [[nodiscard]] Answer answer_of(const Ended& ended) const;
  [[nodiscard]] Answer query(const std::string& text, const Words& options = {}) const;

  HttpServer server;
  ScratchFolder folder;
};

}  // namespace wend::testing
