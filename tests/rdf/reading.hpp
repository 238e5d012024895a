#pragma once

#include <gmock/gmock.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/reader.hpp"
#include "tests/support/isomorphism.hpp"

namespace wend::testing {

struct Outcome : rdf::Reading {
  std::vector<Tuple> triples;  ///< Distinct.

  /// Each error on a line.
  [[nodiscard]] std::string faults() const {
    std::string text;
    for (const Error& error : errors) text += error.describe() + '\n';
    return text;
  }
};

inline Outcome read_source(const rdf::Source& source) {
  std::vector<Tuple> triples;
  rdf::Reading reading = rdf::read(source, [&](rdf::TermView s, rdf::TermView p, rdf::TermView o) {
    triples.push_back({rdf::Term::of(s), rdf::Term::of(p), rdf::Term::of(o)});
  });
  return {std::move(reading), distinct(std::move(triples))};
}

inline constexpr std::string_view document_url = "http://a.example/doc";

inline Outcome read_fetched(std::string_view bytes, std::string_view media_type) {
  return read_source({.bytes = bytes, .base = document_url, .media_type = media_type, .name = document_url});
}

inline Outcome read_local(std::string_view bytes, std::string_view name) {
  return read_source({.bytes = bytes, .base = document_url, .name = name, .strict = true});
}

/// For expected graphs, and for Turtle under test.
inline const std::string turtle_prefixes =
    "@prefix : <http://a.example/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . "
    "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . ";

/// Whether the triples are those of the Turtle, and the first error holds `fault`. With no `fault`, there must be none.
inline ::testing::AssertionResult gives(const Outcome& outcome, const std::string& turtle,
                                        std::string_view fault = {}) {
  const Outcome expected = read_local(turtle_prefixes + turtle, "expected.ttl");
  if (!expected.errors.empty()) return ::testing::AssertionFailure() << "bad expectation: " << expected.faults();
  const bool fault_fits = outcome.errors.empty()
                              ? fault.empty()
                              : !fault.empty() && outcome.errors[0].describe().find(fault) != std::string::npos;
  if (fault_fits && isomorphic(outcome.triples, expected.triples)) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "gave\n" << to_text(outcome.triples) << outcome.faults();
}

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

/// The text once for each number from 0, which takes the place of each `$`.
inline std::string numbered(std::string_view text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) {
    for (const char c : text) all += c == '$' ? std::to_string(i) : std::string(1, c);
  }
  return all;
}

}  // namespace wend::testing
