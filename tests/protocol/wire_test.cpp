#include "protocol/wire.hpp"

#include <gmock/gmock.h>

#include <random>

#include "base/base64.hpp"

namespace wend::protocol {
namespace {

using ::testing::HasSubstr;

QueryRequest request_with_everything() {
  return {.text = "ASK {\n\t\"größe\\\" }",
          .base = "http://example.org/",
          .explain = true,
          .seeds = {"http://example.org/a", "http://example.org/b"},
          .data = {{"a.ttl.gz", "file:///a", "urn:g", std::string("\x1f\x8b\0\xff", 4)}, {.name = "empty"}},
          .reach = planner::Reach::match,
          .pruning = {.mode = heuristics::Mode::adaptive, .recall = 0.875, .links = false},
          .random_seed = UINT64_MAX,
          .budgets = {.timeout = 0.25},
          .policy = {.scope = {.mirrors = {{"http://a/", "http://b/"}}, .only_hosts = {"*.org"}},
                     .credentials = {{"https://pod.example", {"Authorization", "Bearer x"}}}}};
}

Rows rows_of_every_kind() {
  Rows rows{.count = 3, .guessed = true};
  for (const rdf::TermView term :
       {rdf::TermView::iri("urn:a"), rdf::TermView{}, rdf::TermView::blank("b0"), rdf::TermView::tagged("ü", "de"),
        rdf::TermView::literal("1", "urn:type"), rdf::TermView::literal(std::string_view("\0\r\n\x7f", 4))}) {
    rows.terms.push_back(term);
  }
  return rows;
}

Event after_the_wire(const Event& event) {
  const std::string line = wire::encode(event, 5, 9);
  EXPECT_EQ(line.find('\n'), line.size() - 1);
  return wire::decode_event(line).value().value().event;
}

TEST(Wire, ARequestArrivesAsItWasSent) {
  const auto submit =
      std::get<wire::Submit>(wire::decode_command(wire::encode_submit(3, request_with_everything(), 7), {}));
  EXPECT_EQ(submit.id, 3U);
  EXPECT_EQ(submit.credit, 7U);
  EXPECT_EQ(submit.request.value(), request_with_everything());
}

TEST(Wire, OptionsThatAreLeftOutKeepTheDaemonsValues) {
  const auto command = wire::decode_command(R"({"type":"submit","id":1,"query":"q","options":{"timeout":2}})",
                                            {.budgets = {.timeout = 9, .max_documents = 5}});
  EXPECT_EQ(std::get<wire::Submit>(command).request.value().budgets, (Budgets{.timeout = 2, .max_documents = 5}));
}

TEST(Wire, EveryEventArrivesAsItWasSent) {
  const Stats stats{.requests = 4, .seconds = 0.1, .pruning = {.nodes = {{.node = "?a", .pruned = {{.lookups = 2}}}}}};
  for (const Event& event : std::vector<Event>{
           Started{{sparql::QueryForm::construct, {"s"}, {{"a", "urn:a"}}}, {.steps = {{.pattern = "?s ?p ?o"}}}},
           rows_of_every_kind(), Rows{.count = 2}, Warning{"urn:a", "away"}, Progress{stats},
           Finished{Ending::busy, "full", 1, 2, 1.5, stats}}) {
    EXPECT_EQ(after_the_wire(event), event) << wire::encode(event, 5, 9);
  }
}

TEST(Wire, BytesThatAreNotUtf8StillGiveValidJson) {
  EXPECT_EQ(std::get<Warning>(after_the_wire(Warning{"", "a\xff\xc3"})).message, "a\uFFFD\uFFFD");
}

TEST(Wire, AClientIgnoresWhatOnlyANewerDaemonSays) {
  EXPECT_FALSE(wire::decode_event(R"({"type":"news","id":1})").value().has_value());
  EXPECT_EQ(wire::decode_event(R"({"type":"warning","id":1,"message":"m","severity":3})").value().value().event,
            Event(Warning{.message = "m"}));
}

TEST(Wire, AMisfitIsNamedByItsPath) {
  const auto command = wire::decode_command(R"({"type":"submit","id":1,"query":"","options":{"seeds":["a",1]}})", {});
  EXPECT_THAT(std::get<wire::Submit>(command).request.error().message,
              HasSubstr("'options.seeds[1]' must be a string"));
}

TEST(Wire, ADamagedCommandIsRefusedOrSurvivesASecondTrip) {
  const std::string whole = wire::encode_submit(3, request_with_everything(), 7);
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 2000; ++round) {
    std::string line = whole;
    line.replace(random() % line.size(), random() % 3, random() % 2, whole[random() % whole.size()]);
    const auto command = wire::decode_command(line, {});
    const auto* submit = std::get_if<wire::Submit>(&command);
    if (submit == nullptr || !submit->request) continue;
    ++accepted;
    const auto again = wire::decode_command(wire::encode_submit(1, *submit->request, 1), {});
    ASSERT_EQ(std::get<wire::Submit>(again).request, submit->request) << line;
  }
  EXPECT_GT(accepted, 100);
}

TEST(Base64, FollowsTheVectorsOfRfc4648) {
  for (const auto& [bytes, text] : {std::pair{"", ""}, {"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}}) {
    EXPECT_EQ(to_base64(bytes), text);
    EXPECT_EQ(from_base64(text), bytes);
  }
  EXPECT_FALSE(from_base64("Zg"));
  EXPECT_FALSE(from_base64("Z!=="));
}

}  // namespace
}  // namespace wend::protocol
