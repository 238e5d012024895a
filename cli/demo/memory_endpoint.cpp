#include "cli/demo/memory_endpoint.hpp"

#include <stdexcept>

#include "evaluation/evaluation.hpp"
#include "evaluation/statistics.hpp"
#include "planner/plan.hpp"
#include "rdf/reader.hpp"
#include "sparql/parser.hpp"

namespace wend::cli {

MemoryEndpoint::MemoryEndpoint(std::string_view turtle) {
  evaluation::Loader loader(store_);
  const rdf::Reading reading =
      rdf::read({.bytes = turtle, .name = "data.ttl", .strict = true},
                [&](auto subject, auto predicate, auto object) { loader.add(subject, predicate, object); });
  if (!reading.errors.empty()) throw std::invalid_argument(reading.errors.front().describe());
}

Result<std::string> MemoryEndpoint::answer(std::string_view query) {
  auto parsed = sparql::parse_query(query, "");
  if (!parsed) return failure(parsed.error());
  const sparql::Query planned =
      planner::plan(std::move(*parsed), [&](const sparql::Triple& pattern) { return matches_in(store_, pattern); });
  evaluation::Evaluation evaluation(planned, store_, {.now = std::chrono::system_clock::now()});
  while (!evaluation.finished()) evaluation.advance();

  const sparql::Head head = evaluation.answer().head();
  const auto writer = sparql::make_writer(sparql::Format::json, head);
  if (!writer) return failure(writer.error());
  std::string json;
  (*writer)->begin(json);
  const evaluation::RowBatch rows = evaluation.answer().take();
  std::vector<rdf::TermView> row(head.variables.size());
  auto id = rows.terms.begin();
  for (std::uint64_t i = 0; i < rows.count; ++i) {
    for (rdf::TermView& term : row) term = store_.dictionary[*id++];
    (*writer)->row(json, row, false);
  }
  (*writer)->end(json, "");
  return json;
}

}  // namespace wend::cli
