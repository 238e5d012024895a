// The limits of docs/limits.md as a user meets them: the real program, just within each and just past it.
#include <fmt/core.h>

#include <filesystem>

#include "tests/cli/program.hpp"

namespace wend::testing {
namespace {

using Budget = ProgramTest;

std::string times(std::size_t count, std::string_view text) {
  std::string repeated;
  for (std::size_t i = 0; i < count; ++i) repeated += text;
  return repeated;
}

/// `pattern` once for each number from 0, which stands in for its "{0}".
std::string numbered(std::size_t count, std::string_view pattern) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i);
  return text;
}

class Limit : public ProgramTest {
 protected:
  using Sized = std::function<std::string(std::size_t)>;

  /// `ask_of` makes an ASK of some size that is true over one triple.
  void expect_query_limit(std::size_t limit, const Sized& ask_of) {
    const Words command = wend_command({"query", "--data", folder.write("loop.nt", "<urn:a> <urn:p> <urn:a> .")});
    const Ended within = run(command, {.input = ask_of(limit)});
    EXPECT_EQ(within.out, "true\n") << limit << ": " << within.err;
    const Ended past = run(command, {.input = ask_of(limit + 1)});
    EXPECT_EQ(past.status, 2) << limit;
    EXPECT_LT(past.err.size(), 1000) << limit;
  }

  /// `reply_of` makes a document of some size that gives <urn:example:it> a :name. Past the limit it is a warning, and
  /// costs no other document.
  void expect_document_limit(std::size_t limit, const std::function<HttpReply(std::size_t)>& reply_of) {
    serve("/good", ":other :name 'other' .");
    for (const std::size_t size : {limit, limit + 1}) {
      server.route("/tried", reply_of(size));
      const Answer answer = query("SELECT ?name { ?it :name ?name }",
                                  {"--seed", server.url("/good"), "--seed", server.url("/tried"), "--reach", "none"});
      EXPECT_EQ(answer.status, 0) << size;
      EXPECT_EQ(answer.complete(), size == limit) << size << ": " << answer.err;
      EXPECT_THAT(answer.rows(), ::testing::Contains("\"other\"")) << size;
      if (size == limit) {
        EXPECT_EQ(answer.rows().size(), 2) << size;
      } else {
        EXPECT_THAT(answer.err, HasSubstr(server.url("/"))) << size;
      }
    }
  }

  static HttpReply json_ld(const std::string& members) {
    return {.content_type = "application/ld+json",
            .body = R"({"@id": "urn:example:it", "urn:example:name": "it", )" + members + "}"};
  }

  static HttpReply rdf_xml(const std::string& prolog, const std::string& content) {
    return {.content_type = "application/rdf+xml",
            .body = prolog + "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:example:'>" +
                    "<Thing rdf:about='urn:example:it'><name>it</name>" + content + "</Thing></rdf:RDF>"};
  }
};

TEST_F(Limit, AQueryMayBeSixteenMebibytesLong) {
  expect_query_limit(std::size_t{16} << 20U, [](std::size_t size) { return "ASK {} #" + std::string(size - 8, '.'); });
}

TEST_F(Limit, AQueryMayNestAndChainAsStated) {
  expect_query_limit(256, [](std::size_t depth) { return "ASK " + times(depth, "{ ?s ?p ?o ") + times(depth, "}"); });
  expect_query_limit(1000, [](std::size_t length) { return "ASK { " + times(length, "OPTIONAL { ?s ?p ?o }") + "}"; });
}

TEST_F(Limit, AQueryMayHaveAsManyPartsAsStated) {
  expect_query_limit(2000, [](std::size_t count) { return "ASK { " + numbered(count, "?s ?p ?o{0} . ") + "}"; });
  expect_query_limit(5000, [](std::size_t count) { return "ASK { {}" + times(count - 2, " UNION {}") + "}"; });
  expect_query_limit(10'000, [](std::size_t count) {
    return "ASK { VALUES (" + numbered(count, "?v{0} ") + ") { (" + times(count, "1 ") + ") } }";
  });
}

TEST_F(Limit, AFileThatIsTooLargeOrEndlessIsRefused) {
  const Ended endless_query = run(wend_command({"query", "/dev/zero"}));
  EXPECT_EQ(endless_query.status, 2);
  EXPECT_THAT(endless_query.err, HasSubstr("limit of 64 MiB"));

  const std::string sparse = folder.write("sparse.nt", "");
  std::filesystem::resize_file(sparse, (std::uint64_t{4} << 30U) + 1);
  const Answer answer = query("ASK {}", {"--data", sparse});
  EXPECT_EQ(answer.status, 1);
  EXPECT_THAT(answer.err, HasSubstr("limit of 4 GiB"));
}

TEST_F(Limit, ADocumentMayNest512DeepInEachSyntax) {
  expect_document_limit(512, [](std::size_t depth) {
    return document(":it :name 'it' . :it :has " + times(depth, "[ :has ") + "1" + times(depth, "]") + " .");
  });
  expect_document_limit(
      512, [](std::size_t depth) { return json_ld(times(depth - 1, R"("urn:has": {)") + times(depth - 1, "}")); });
  expect_document_limit(512, [](std::size_t depth) {
    return rdf_xml("", times(depth - 2, "<has rdf:parseType='Resource'>") + times(depth - 2, "</has>"));
  });
}

TEST_F(Limit, XmlMayDeclare4096Entities) {
  expect_document_limit(4096, [](std::size_t count) {
    return rdf_xml("<!DOCTYPE rdf:RDF [" + numbered(count, "<!ENTITY e{0} 'x'>") + "]>", "");
  });
}

TEST_F(Limit, JsonLdMayChainSixteenContextsAndUseSixtyFour) {
  server.route("/context", [](const HttpRequest& request) {
    const int left = std::stoi(request.parameter("left")) - 1;
    const std::string next = left == 0 ? "{}" : fmt::format("\"/context?left={}\"", left);
    return HttpReply{.content_type = "application/ld+json", .body = "{\"@context\": " + next + "}"};
  });
  expect_document_limit(
      16, [](std::size_t length) { return json_ld(fmt::format(R"("@context": "/context?left={}")", length)); });
  expect_document_limit(64, [](std::size_t count) {
    return json_ld(R"("@context": [)" + numbered(count, R"("/context?left=1&n={0}", )") + "{}]");
  });
}

TEST_F(Limit, TwentyRedirectsAreFollowed) {
  const auto hop = [](std::size_t left) {
    return left == 0 ? document(":it :name 'it' .") : HttpReply::redirect(303, fmt::format("/hop?left={}", left - 1));
  };
  server.route("/hop", [hop](const HttpRequest& request) { return hop(std::stoul(request.parameter("left"))); });
  expect_document_limit(20, hop);
}

TEST_F(Limit, TheSizeOfADocumentCountsAfterDecompression) {
  list({"/packed"});
  const auto answer_at = [&](std::size_t size) {
    HttpReply reply = document("<#it> :name 'packed' .\n");
    reply.body.resize(size, ' ');
    reply.body = run({"gzip"}, {.input = reply.body}).out;
    reply.headers = {{"Content-Encoding", "gzip"}};
    server.route("/packed", reply);
    return query(names, {"--max-document-size", "1MB"});
  };
  EXPECT_THAT(answer_at(1'000'000).rows(), ElementsAre("\"packed\""));
  const Answer past = answer_at(1'000'001);
  EXPECT_THAT(past.rows(), IsEmpty());
  EXPECT_FALSE(past.complete());
}

TEST_F(Limit, AStalledDocumentCostsOnlyItself) {
  list({"/a", "/stalled"});
  serve("/a", "<#it> :name 'alder' .");
  server.route("/stalled", document("", for_ever));
  const Answer answer = query(names, {"--document-timeout", "3", "--retries", "0"});
  EXPECT_EQ(answer.status, 0);
  EXPECT_THAT(answer.rows(), ElementsAre("\"alder\""));
  EXPECT_THAT(answer.err, HasSubstr(server.url("/stalled")));
  EXPECT_FALSE(answer.complete());
}

TEST_F(Limit, AWarningIsCutAfterTwoThousandBytes) {
  server.route("/bad", HttpReply::error(403));
  const std::string url = server.url("/bad?") + std::string(2000 - server.url("/bad?").size(), 'x');
  list({url, url + "y"});
  const std::string warnings = query(names).err;
  EXPECT_THAT(warnings, HasSubstr(url + ": "));
  EXPECT_THAT(warnings, HasSubstr(url + "...: "));
}

TEST_F(Limit, AReaderThatTakesNothingHoldsTheRowsBack) {
  serve("/start", numbered(1000, "<> :has {0} ."));
  // The query has a billion rows, and the reader starts only when its time is up.
  const Answer answer = answer_of(run(Words{"bash", "-c", R"("$@" | { sleep 3; wc -l; })", "-"} +
                                      query_command("SELECT * { </start> :has ?a, ?b, ?c }", {"--timeout", "2"})));
  EXPECT_LT(answer.figure("rows"), 100'000);
  EXPECT_EQ(std::stoi(answer.out), 1 + answer.figure("rows"));
  EXPECT_FALSE(answer.complete());
}

TEST_F(Budget, LimitEndsAnEndlessCrawl) {
  const Answer answer = query(std::string(endless) + " LIMIT 5");
  EXPECT_EQ(answer.status, 0);
  EXPECT_EQ(answer.rows().size(), 5);
}

TEST_F(Budget, TheTimeOutKeepsTheRowsFound) {
  list({"/slow"});
  server.route("/slow", document("", for_ever));
  const std::string data = folder.write(
      "local.ttl", fmt::format("<{}> <urn:example:lists> [ <urn:example:name> 'near' ] .", server.url("/start")));
  const Answer answer = query(names, {"--timeout", "3", "--data", data, "--reach", "plan"});
  EXPECT_EQ(answer.status, 3);
  EXPECT_THAT(answer.rows(), ElementsAre("\"near\""));
  EXPECT_FALSE(answer.complete());
}

TEST_F(Budget, ExactlyEnoughDocumentsAnswerAndOneFewerCutsShort) {
  list({"/a", "/b"});
  serve("/a", "<#it> :name 'alder' .");
  serve("/b", "<#it> :name 'birch' .");
  const Answer enough = query(names, {"--max-documents", "3"});
  EXPECT_EQ(enough.status, 0);
  EXPECT_EQ(enough.rows().size(), 2);
  server.clear_log();
  const Answer cut = query(names, {"--max-documents", "2"});
  EXPECT_EQ(cut.status, 3);
  EXPECT_EQ(cut.rows().size(), 1);
  EXPECT_EQ(server.targets().size(), 2);
}

TEST_F(Budget, MemoryStopsAnEndlessCrawlAndAnExplodingJoin) {
  const Answer crawl = query(endless, {"--max-memory", "1MiB"});
  EXPECT_EQ(crawl.status, 3) << crawl.err;
  EXPECT_THAT(crawl.rows(), Not(IsEmpty()));
  EXPECT_EQ(query(std::string(endless) + " LIMIT 10", {"--max-memory", "1MiB"}).status, 0);

  std::string turtle;
  for (int i = 0; i < 20; ++i) turtle += fmt::format("<> :has {} .\n", i);
  serve("/start", turtle);
  const Answer join =
      query("SELECT * { </start> :has ?a, ?b, ?c, ?d, ?e, ?f, ?g } ORDER BY ?d", {"--max-memory", "1MiB"});
  EXPECT_EQ(join.status, 3) << join.err;
  EXPECT_THAT(join.err, HasSubstr("memory"));
}

TEST_F(Budget, ADocumentMayBeAsLargeAsTheLimitAndNoLarger) {
  list({"/large"});
  const auto rows_at = [&](std::size_t size, const Words& options) {
    HttpReply reply = document("<#it> :name 'large' .\n");
    reply.body.resize(size, ' ');
    server.route("/large", reply);
    const Answer answer = query(names, options);
    EXPECT_EQ(answer.status, 0);
    EXPECT_EQ(answer.complete(), !answer.rows().empty()) << answer.err;
    return answer.rows().size();
  };
  constexpr std::size_t by_default = std::size_t{64} << 20U;
  EXPECT_EQ(rows_at(1000, {"--max-document-size", "1kB"}), 1);
  EXPECT_EQ(rows_at(1001, {"--max-document-size", "1kB"}), 0);
  EXPECT_EQ(rows_at(by_default, {}), 1);
  EXPECT_EQ(rows_at(by_default + 1, {}), 0);
  EXPECT_EQ(rows_at(by_default + 1, {"--max-document-size", "65M"}), 1);
}

TEST_F(Budget, WarningsPastTheHundredthAreCounted) {
  server.route("/bad", HttpReply::error(403));
  for (const int documents : {100, 101}) {
    Words paths;
    for (int i = 0; i < documents; ++i) paths.push_back(fmt::format("/bad?{}", i));
    list(paths);
    const Words lines = lines_of(query(names).err);
    EXPECT_THAT(lines, ::testing::Contains(HasSubstr("warning: http")).Times(100));
    EXPECT_THAT(lines, ::testing::Contains(HasSubstr("1 more warning")).Times(documents - 100));
  }
}

}  // namespace
}  // namespace wend::testing
