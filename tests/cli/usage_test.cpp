#include <fmt/format.h>

#include <boost/json/parse.hpp>

#include "cli/command.hpp"
#include "cli/quantities.hpp"
#include "tests/cli/program.hpp"

namespace wend::testing {
namespace {

class LocalQuery : public ProgramTest {
 protected:
  static constexpr const char* local_names = "SELECT ?name { ?it :name ?name }";
  const std::string data = folder.write("trees.ttl", "<#it> <urn:example:name> 'ålder, red' .");
};

TEST(Usage, ABadCommandLineIsRefusedWithItsCause) {
  const std::vector<std::pair<Words, std::string>> cases{
      {{}, "Usage"},
      {{"qeury"}, "no command \"qeury\"; did you mean query?"},
      {{"query", "--max-doc=3"}, "no option --max-doc; did you mean --max-documents?"},
      {{"query", "--heeder=https://a.example=Authorization: secret"}, "did you mean --header?"},
      {{"query", "a.rq", "--data", "a.ttl", "b.ttl"}, "\"b.ttl\" belongs to no option"},
      {{"query", "--only-host", "https://a.example/"}, "a host such as"},
      {{"query", "--allow-net", "10.0.0.0/33"}, "--allow-net"},
      {{"query", "--connect", "daemon"}, "HOST:PORT"},
      {{"query", "--colour"}, "no option --colour\n"},
      {{"query", "--recall", "0"}, "--recall: expected a number above 0 and at most 1"},
      {{"query", "--recall", "1.01"}, "--recall"},
      {{"query", "--recall", "nan"}, "--recall"},
      {{"query", "--per-host", "0"}, "--per-host"},
      {{"query", "--timeout", "soon"}, "--timeout"},
      {{"query", "--max-documents", "-1"}, "--max-documents"},
      {{"query", "--max-memory", "4 pints"}, "--max-memory"},
      {{"query", "--mode", "quick"}, "exact, paper, adaptive"},
      {{"query", "--seed", "trees.ttl"}, "--data"},
      {{"query", "--mirror", "http://a.example/"}, "FROM=TO"},
      {{"query", "--named", "trees.ttl"}, "IRI=FILE"},
      {{"query", "--header", "Authorization: secret"}, "ORIGIN=NAME: VALUE"},
      {{"query", "--header", "https://a.example/path=Authorization: secret"}, "whole origin"},
      {{"query", "a.rq", "-e", "ASK {}"}, "not both"},
      {{"query", "no-such.rq"}, "no-such.rq"},
      {{"query", "-", "--data", "-"}, "both the query and the data"},
      {{"query", "-e", "ASK {}", "--stats", "no-such/stats.json"}, "no-such/stats.json"},
      {{"query", "ASK {}"}, "with -e"},
      {{"query", "-e", "SELECT *\nWHERE { ?s ?p }"}, "line 2, column 15"},
      {{"query", "-e", "ASK {}", "--follow", "nonsense"}, "nonsense"},
      {{"query", "-e", "SELECT * {}", "--format", "turtle"}, "CONSTRUCT"},
      {{"explain", "-e", "ASK {}", "--format", "csv"}, "table or json"},
      {{"demo", "--hosts", "255"}, "from 1 to 254"},
  };
  for (const auto& [arguments, cause] : cases) {
    const Ended ended = run(wend_command(arguments));
    EXPECT_EQ(ended.status, 2) << cause;
    EXPECT_THAT(ended.err, HasSubstr(cause));
    EXPECT_THAT(ended.err, Not(HasSubstr("secret")));
    EXPECT_THAT(ended.out, IsEmpty());
  }
}

TEST(Usage, HelpAndManualNameEveryOption) {
  const std::string manual = run({"groff", "-man", "-Tascii", "-P-cbou", "-rLL=500n", "-ww"},
                                 {.input = run(wend_command({"generate", "man"})).out})
                                 .out;
  for (const auto& command : cli::all_commands()) {
    const std::string name(command->about().name);
    EXPECT_THAT(run(wend_command({"--help"})).out, HasSubstr(name));
    const Ended help = run(wend_command({name, "--help"}));
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out, HasSubstr("Examples:"));
    cli::Options options;
    command->declare(options);
    for (const cli::Option& option : options.all()) {
      if (option.positional()) continue;
      EXPECT_THAT(help.out, HasSubstr(option.name));
      EXPECT_TRUE(manual.find(option.name) != std::string::npos) << option.name;
    }
  }
  EXPECT_THAT(run(wend_command({"--version"})).out, ::testing::MatchesRegex("wend [0-9.]+\n"));
}

TEST(Usage, TheGuideToQueriesNamesEveryOption) {
  const std::string guide = read_file(project_file("docs/queries.md"));
  cli::Options options;
  cli::query_command()->declare(options);
  for (const cli::Option& option : options.all()) {
    EXPECT_TRUE(guide.find(option.name) != std::string::npos) << option.name;
  }
}

TEST(Usage, BashCompletesCommandsOptionsAndChoices) {
  const std::string script = run(wend_command({"generate", "bash"})).out + R"(
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _wend wend "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo -n "${COMPREPLY[*]}")";
  const auto complete = [&](const Words& words) { return run(Words{"bash", "-c", script, "-", "wend"} + words).out; };
  EXPECT_EQ(complete({"ex"}), "explain");
  EXPECT_EQ(complete({"query", "--rea"}), "--reach");
  EXPECT_EQ(complete({"query", "--mode", ""}), "exact paper adaptive");
  EXPECT_EQ(complete({"query", "--data", ""}), "");
}

TEST(Usage, TimesTakeUnits) {
  EXPECT_EQ(cli::parse_seconds("1.5"), 1.5);
  EXPECT_EQ(cli::parse_seconds("500ms"), 0.5);
  EXPECT_EQ(cli::parse_seconds("30s"), 30);
  EXPECT_EQ(cli::parse_seconds("2min"), 120);
  EXPECT_EQ(cli::parse_seconds("1h"), 3600);
  for (const char* bad : {"", "s", "1d", "infs"}) EXPECT_FALSE(cli::parse_seconds(bad)) << bad;
}

TEST(Usage, SizesTakeUnits) {
  EXPECT_EQ(cli::parse_size("4096"), 4096);
  EXPECT_EQ(cli::parse_size("2kB"), 2000);
  EXPECT_EQ(cli::parse_size("2k"), 2048);
  EXPECT_EQ(cli::parse_size("1.5 MiB"), 1572864);
  for (const char* bad : {"", "MiB", "-1", "1e3", "3 PB", "99999999999 TiB"}) EXPECT_FALSE(cli::parse_size(bad)) << bad;
  EXPECT_EQ(cli::show_size(1572864), "1.5 MiB");
}

TEST_F(LocalQuery, IsWrittenInEveryFormat) {
  const std::string graph = "CONSTRUCT { :a :b ?name } { ?it :name ?name }";
  const std::vector<std::tuple<std::string, Words, std::string>> cases{
      {local_names, {}, "?name\n\"ålder, red\"\n"},
      {local_names, {"--format", "CSV"}, "name\r\n\"ålder, red\"\r\n"},
      {local_names, {"--format", "table"}, "ålder, red"},
      {local_names, {"--format=json"}, "\"bindings\""},
      {local_names, {"--format", "xml"}, "<literal>ålder, red</literal>"},
      {"ASK { ?it :name ?name }", {}, "true\n"},
      {"ASK { ?it :age ?age }", {}, "false\n"},
      {graph, {}, ":a :b \"ålder, red\""},
      {graph, {"--format", "ntriples"}, "<urn:example:a> <urn:example:b> \"ålder, red\" .\n"},
      {graph, {"--format", "jsonld"}, "\"@id\""},
  };
  for (const auto& [text, options, expected] : cases) {
    const Answer answer = query(text, Words{"--data", data} + options);
    EXPECT_EQ(answer.status, 0) << answer.err;
    EXPECT_THAT(answer.out, HasSubstr(expected));
  }
}

TEST_F(LocalQuery, ComesFromAFileInAnyUnicodeEncodingOrFromStandardInput) {
  const std::string text = "# Trees\r\nASK {\r\n <trees.ttl#it> ?p ?o }\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : text) utf16 += {letter, '\0'};
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, utf16}) {
    EXPECT_EQ(run(wend_command({"query", "--data", data, folder.write("q.rq", bytes)})).out, "true\n");
    EXPECT_EQ(run(wend_command({"query", "-", "--data", data}), {.input = bytes, .folder = folder.path()}).out,
              "true\n");
  }
}

TEST_F(LocalQuery, NamesAGraphThoughBothSidesHoldEqualsSigns) {
  const std::string file = folder.write("year=2024/a.nt", "<urn:a> <urn:b> <urn:c> .");
  EXPECT_THAT(query("SELECT ?g { GRAPH ?g { ?s ?p ?o } }", {"--named", "urn:graph?id=1=" + file}).rows(),
              ElementsAre("<urn:graph?id=1>"));
}

TEST_F(LocalQuery, ABadFileFailsWithItsNameAndStillGivesStats) {
  for (const std::string& file : {folder.path("absent.ttl"), folder.write("bad.ttl", "<a> <b> ."), folder.path()}) {
    const Answer answer = query(local_names, {"--data", file});
    EXPECT_EQ(answer.status, 1);
    EXPECT_THAT(answer.err, HasSubstr(file));
    EXPECT_FALSE(answer.complete());
  }
}

TEST_F(LocalQuery, WhatCanHaveNoEffectIsAWarning) {
  EXPECT_THAT(query(local_names, {"--data", data, "--recall", "0.5"}).err, HasSubstr("without --mode adaptive"));
  const Answer sourceless = query(local_names);
  EXPECT_EQ(sourceless.status, 0);
  EXPECT_THAT(sourceless.err, HasSubstr("nothing was read"));
  EXPECT_THAT(query("SELECT (1 AS ?one) {}").err, IsEmpty());
  EXPECT_THAT(query(local_names, {"--data", data}).err, IsEmpty());
}

TEST_F(LocalQuery, AnEmptyFileIsAWarning) {
  const Answer answer = query(local_names, {"--data", data, "--data", folder.write("export.ttl", "")});
  EXPECT_EQ(answer.rows().size(), 1);
  EXPECT_THAT(answer.err, HasSubstr("export.ttl: the file is empty"));
}

TEST_F(LocalQuery, StatsOnStandardOutputFollowTheAnswer) {
  for (const char* name : {"-", "/dev/stdout"}) {
    EXPECT_THAT(run(wend_command({"query", "-e", "ASK {}", "--stats", name})).out, ::testing::StartsWith("true\n{"));
  }
}

TEST_F(LocalQuery, GivesMoreRowsThanItsFirstCredit) {
  std::string turtle;
  for (int i = 0; i < 200; ++i) turtle += fmt::format("<a> <b> {} .\n", i);
  EXPECT_EQ(query("SELECT ?x ?y { ?s ?p ?x, ?y }", {"--data", folder.write("numbers.ttl", turtle)}).rows().size(),
            40'000);
}

TEST_F(LocalQuery, AClosedOutputIsAFailure) {
  const Ended ended = run(Words{"bash", "-c", R"("$@" >&-)", "-"} + query_command(local_names, {"--data", data}));
  EXPECT_EQ(ended.status, 1);
  EXPECT_THAT(ended.err, HasSubstr("Bad file descriptor"));
}

TEST_F(LocalQuery, AFullDiskIsAFailure) {
  const Ended ended =
      run(Words{"bash", "-c", R"("$@" >/dev/full)", "-"} + query_command(local_names, {"--data", data}));
  EXPECT_EQ(ended.status, 1);
  EXPECT_THAT(ended.err, HasSubstr("No space left"));
}

TEST_F(LocalQuery, AnAbsentDaemonIsAFailure) {
  const std::string address = fmt::format("127.0.0.1:{}", free_port());
  const Answer answer = query(local_names, {"--connect", address});
  EXPECT_EQ(answer.status, 1);
  EXPECT_THAT(answer.err, HasSubstr(address));
}

TEST_F(LocalQuery, ATerminalGetsATableASummaryAndThePruningReport) {
  list({"/a"});
  serve("/a", "<#it> :name 'alder' .");
  const std::string command = fmt::format("'{}'", fmt::join(query_command(names, {"--mode", "adaptive"}), "' '"));
  const std::string screen = run({"script", "--quiet", "--command", command, folder.path("typescript")}).out;
  EXPECT_THAT(screen, HasSubstr("alder"));
  EXPECT_THAT(screen, HasSubstr("1 row, 2 requests"));
  EXPECT_THAT(screen, HasSubstr("Look-ups in adaptive mode"));
  EXPECT_THAT(query(names, {"--mode", "adaptive"}).err, Not(HasSubstr("Look-ups")));
}

TEST_F(LocalQuery, ExplainShowsThePlanAndFollowsNoLink) {
  const Words explain = wend_command(
      {"explain", "-e", fmt::format("ASK {{ ?b <urn:name> ?c . <{}> <urn:lists> ?b }}", server.url("/start"))});
  const Ended plan = run(explain);
  EXPECT_EQ(plan.status, 0);
  EXPECT_THAT(plan.out, ::testing::ContainsRegex("1\\. .*urn:lists.*\n +2\\. .*urn:name.* looks up \\?b"));
  const boost::json::value json = boost::json::parse(run(explain + Words{"--format", "json"}).out);
  EXPECT_EQ(json.at("patterns").as_array().size(), 2);
  EXPECT_THAT(server.targets(), IsEmpty());
}

}  // namespace
}  // namespace wend::testing
