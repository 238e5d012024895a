#include <map>

#include "base/text.hpp"
#include "tests/rdf/reading.hpp"
#include "tests/support/process.hpp"

namespace wend::testing {
namespace {

const std::string one_triple = ":s :p 'é' .";

/// That triple in each syntax, by extension.
const std::map<std::string, std::string> spellings{
    {"ttl", "# note\r\nPREFIX a: <http://a.example/>\r\na:s a:p 'é' .\r\n"},
    {"nt", "<http://a.example/s> <http://a.example/p> \"é\" .\n"},
    {"nq", "<http://a.example/s> <http://a.example/p> \"é\" <http://a.example/g> .\n"},
    {"trig", "<g> { <s> <p> 'é' }"},
    {"rdf",
     "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:a='http://a.example/'>"
     "<r:Description r:about='s' a:p='é'/></r:RDF>"},
    {"jsonld", R"( {"@id": "s", "http://a.example/p": "é"})"},
    {"html", "<html><p about=s property='http://a.example/p'>é</html>"},
};

std::string through(const std::vector<std::string>& command, const std::string& input) {
  const Ended ended = run(command, {.input = input});
  EXPECT_EQ(ended.status, 0) << command.front() << ": " << ended.err;
  return ended.out;
}

TEST(Sources, TheContentTellsTheSyntaxWhenTheTypeIsMissingOrWrong) {
  for (const auto& [extension, text] : spellings) {
    for (const char* type : {"", "text/plain", "application/octet-stream", "application/rdf+xml", "text/html",
                             "application/ld+json", "Text/Turtle; charset=\"UTF-8\""}) {
      EXPECT_TRUE(gives(read_fetched(text, type), one_triple)) << extension << " as " << type;
    }
  }
}

TEST(Sources, ALocalFileIsReadByItsExtensionInAnyCaseOrElseByItsContent) {
  for (const auto& [extension, text] : spellings) {
    EXPECT_TRUE(gives(read_local(text, "a." + extension), one_triple)) << extension;
    EXPECT_TRUE(gives(read_local(text, "a.data"), one_triple)) << extension;
  }
  EXPECT_TRUE(gives(read_local(spellings.at("ttl"), "A.NT"), "", "line 2"));
}

TEST(Sources, EachSyntaxIsReadInEachFormOfUnicode) {
  for (const std::string encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"}) {
    for (const auto& [extension, text] : spellings) {
      for (const std::string mark : {"", "\uFEFF"}) {
        const std::string bytes = through({"iconv", "-f", "UTF-8", "-t", encoding}, mark + text);
        EXPECT_TRUE(gives(read_local(bytes, "a." + extension), one_triple)) << extension << " in " << encoding;
        EXPECT_TRUE(gives(read_fetched(bytes, ""), one_triple)) << extension << " in " << encoding;
      }
    }
  }
}

TEST(Sources, BytesThatAreNotUtf8AreMendedOnTheWebAndRefusedInAFile) {
  const std::string text = "<s> <p> '\xE9' .";
  const Outcome fetched = read_fetched(text, "text/turtle");
  EXPECT_TRUE(gives(fetched, one_triple));
  EXPECT_EQ(fetched.repairs.size(), 1U);
  EXPECT_TRUE(gives(read_local(text, "a.ttl"), "", "line 1, column 10: byte 0xE9 is not valid UTF-8"));
}

TEST(Sources, WhatIsNotRdfIsNoErrorOnTheWebAndAnErrorInAFile) {
  using std::string_literals::operator""s;
  for (const std::string& bytes : {"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s, "%PDF-1.7"s, "Dear reader, hello."s, "a,b\n1,2\n"s,
                                   "<?xml version='1.0'?><feed xmlns='http://www.w3.org/2005/Atom'/>"s, "[INFO] up"s}) {
    const Outcome fetched = read_fetched(bytes, "application/octet-stream");
    EXPECT_FALSE(fetched.is_rdf) << bytes;
    EXPECT_TRUE(gives(fetched, "")) << bytes;
    EXPECT_NE(read_local(bytes, "a.bin").faults(), "") << bytes;
  }
}

class Compression : public ::testing::TestWithParam<std::string> {
 protected:
  static std::string packed(const std::string& text) { return through({GetParam(), "-c"}, text); }
};

TEST_P(Compression, IsUndoneWhateverTheLabel) {
  const std::string bytes = packed(spellings.at("nt"));
  EXPECT_TRUE(gives(read_fetched(bytes, "text/turtle"), one_triple));
  EXPECT_TRUE(gives(read_local(bytes, "dump.nt.gz"), one_triple));
  EXPECT_TRUE(gives(read_fetched(through({"gzip"}, bytes), "application/x-gzip"), one_triple));
}

TEST_P(Compression, FilesThatWereJoinedAreReadWhole) {
  EXPECT_TRUE(gives(read_local(packed("<s> <p> 1 .\n") + packed("<s> <p> 2 .\n"), "a.ttl"), ":s :p 1, 2 ."));
}

TEST_P(Compression, ACutStreamIsAnErrorThatKeepsWhatCameBefore) {
  const std::string bytes = packed("<s> <p> 1 .\n") + packed("<s> <p> 2 .\n").substr(0, 10);
  EXPECT_TRUE(gives(read_fetched(bytes, "text/turtle"), ":s :p 1 .", "cut short"));
}

TEST_P(Compression, TheSizeLimitCountsWhatComesOut) {
  const std::string text = spellings.at("nt") + std::string(200'000, '\n');
  const std::string bytes = packed(text);
  EXPECT_TRUE(gives(read_source({.bytes = bytes, .max_size = text.size()}), one_triple));
  EXPECT_TRUE(gives(read_source({.bytes = bytes, .max_size = text.size() - 1}), "", "larger than the size limit"));
}

INSTANTIATE_TEST_SUITE_P(Tools, Compression, ::testing::Values("gzip", "bzip2", "xz", "zstd"));

TEST(Text, ControlCharactersAndBadBytesArePrintedAsEscapes) {
  EXPECT_EQ(printable("é\n\x1B[2J\xFF\u0085"), R"(é\n\x1B[2J\xFF\xC2\x85)");
}

}  // namespace
}  // namespace wend::testing
