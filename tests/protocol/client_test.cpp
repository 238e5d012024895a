#include <gmock/gmock.h>

#include <csignal>
#include <wend/client.hpp>

#include "tests/support/http_server.hpp"
#include "tests/support/process.hpp"

namespace wend::client {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// 10,000 rows, which is several windows of credit.
constexpr const char* many_rows =
    "SELECT * { VALUES ?a {0 1 2 3 4 5 6 7 8 9} VALUES ?b {0 1 2 3 4 5 6 7 8 9} VALUES ?c {0 1 2 3 4 5 6 7 8 9} "
    "VALUES ?d {0 1 2 3 4 5 6 7 8 9} }";

std::size_t rows_in(Answer& answer) {
  std::size_t rows = 0;
  while (answer.next()) ++rows;
  return rows;
}

class ClientLibrary : public ::testing::Test {
 protected:
  ClientLibrary() {
    daemon.wait_for_line("listening");
    web.route("/start", testing::HttpReply::turtle("<> <urn:to> </near>, </far> ."));
    web.route("/near", testing::HttpReply::turtle(R"(<> <urn:name> "nah"@de .)"));
    web.route("/far", testing::HttpReply{.delay = std::chrono::minutes(5)});
  }

  /// Has one row at once, and then waits.
  [[nodiscard]] std::string stalling_query() const {
    return "SELECT ?name { <" + web.url("/start") + "> <urn:to> ?it . ?it <urn:name> ?name }";
  }

  testing::HttpServer web;
  Daemon address{"127.0.0.1:" + std::to_string(testing::free_port()), "secret"};
  testing::Process daemon{{testing::built_file("wend"), "serve", "--listen", address.address, "--http", "",
                           "--only-host", "127.0.0.1", "--allow-net", "127.0.0.1/32"},
                          {.environment = {{"WEND_TOKEN", "secret"}}}};
};

TEST_F(ClientLibrary, EventsThatItDropsDoNotUseUpItsCredit) {
  std::string numbers = "0";
  for (int number = 1; number < 5000; ++number) numbers += "," + std::to_string(number);
  web.route("/long", testing::HttpReply::turtle("<> <urn:number> " + numbers + " ."));
  Answer answer = Client(address).query(
      "SELECT * { ?s <urn:number> 7 }",
      {.seeds = {web.url("/long")}, .timeout = 30, .more = R"({"save_format": "nquads", "trace": true})"});
  EXPECT_EQ(rows_in(answer), 1);
  EXPECT_EQ(answer.summary().ending, Ending::answered);
}

TEST_F(ClientLibrary, GivesVariablesTermsAndASummary) {
  Answer answer = Client(address).query("SELECT ?s ?o ?none (1 AS ?one) (BNODE() AS ?blank) { ?s <urn:name> ?o }",
                                        {.seeds = {web.url("/near")}});
  EXPECT_THAT(answer.variables(), ElementsAre("s", "o", "none", "one", "blank"));
  const std::vector<Term> terms = answer.next().value().terms;
  EXPECT_THAT(terms[0], ::testing::FieldsAre(Term::Kind::iri, web.url("/near"), "", ""));
  EXPECT_THAT(terms[1], ::testing::FieldsAre(Term::Kind::literal, "nah", "", "de"));
  EXPECT_EQ(terms[2].kind, Term::Kind::unbound);
  EXPECT_EQ(terms[3].datatype, "http://www.w3.org/2001/XMLSchema#integer");
  EXPECT_EQ(terms[4].kind, Term::Kind::blank);
  EXPECT_FALSE(answer.next());
  EXPECT_EQ(answer.summary().ending, Ending::answered);
  EXPECT_TRUE(answer.summary().complete);
}

TEST_F(ClientLibrary, GivesTheTermsOfRdf12OnlyIfAsked) {
  const std::string query = "SELECT (<<( <a:s> <a:p> <<( <a:s> <a:p> 'x'@ar--rtl )>> )>> AS ?t) ('y'@en--ltr AS ?d) {}";
  Answer answer = Client(address).query(query);
  EXPECT_THAT(answer.next().value().terms,
              ElementsAre(::testing::FieldsAre(Term::Kind::literal, ::testing::StartsWith("<<( <a:s> "), "", ""),
                          ::testing::FieldsAre(Term::Kind::literal, "y", "", "en")));
  EXPECT_EQ(answer.summary().warnings.size(), 1U);

  const std::vector<Term> terms = Client(address).query(query, {}, RdfVersion::rdf_1_2).next().value().terms;
  EXPECT_EQ(parts_of(terms[0])[1].value, "a:p");
  EXPECT_THAT(parts_of(parts_of(terms[0])[2])[2], ::testing::FieldsAre(Term::Kind::literal, "x", "", "ar--rtl"));
  EXPECT_THROW(parts_of(terms[1]), std::invalid_argument);
}

TEST_F(ClientLibrary, ReadsLongAnswersInAnyOrder) {
  Client client(address);
  Answer first = client.query(many_rows);
  Answer second = client.query(many_rows);
  EXPECT_EQ(rows_in(second), 10'000U);
  EXPECT_EQ(rows_in(first), 10'000U);
}

TEST_F(ClientLibrary, TellsOfABadQueryAndOfABudgetInTheSummary) {
  Client client(address);
  EXPECT_THAT(client.query("SELECT {").summary().message, HasSubstr("line 1"));
  EXPECT_EQ(client.query("ASK {}", {.more = R"({"reach":"far"})"}).summary().ending, Ending::bad_query);
  EXPECT_EQ(client.query(stalling_query(), {.max_documents = 1}).summary().ending, Ending::cut_short);
  EXPECT_THROW(client.query("ASK {}", {.more = "[]"}), std::invalid_argument);
}

TEST_F(ClientLibrary, CancelsAQuery) {
  Answer answer = Client(address).query(stalling_query());
  ASSERT_TRUE(answer.next());
  answer.cancel();
  EXPECT_EQ(answer.summary().ending, Ending::cancelled);
  EXPECT_FALSE(answer.summary().complete);
}

TEST_F(ClientLibrary, AnAnswerThatIsDroppedUnreadEndsItsQuery) {
  Client client(address);
  EXPECT_TRUE(client.query(many_rows).next());
  EXPECT_THAT(daemon.wait_for_line("query_finished"), HasSubstr("query_id"));
  EXPECT_TRUE(client.query("ASK {}").next());
}

TEST_F(ClientLibrary, ThrowsIfTheDaemonRefusesItOrIsLost) {
  EXPECT_THAT([&] { return Client({address.address, "wrong"}); },
              ::testing::ThrowsMessage<ConnectionError>(HasSubstr("token")));
  Answer answer = Client(address).query(stalling_query());
  ASSERT_TRUE(answer.next());
  daemon.signal(SIGKILL);
  EXPECT_THROW(answer.next(), ConnectionError);
  daemon.wait();
  EXPECT_THROW(Client{address}, ConnectionError);
}

}  // namespace
}  // namespace wend::client
