#pragma once

#include <gmock/gmock.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/reader.hpp"
#include "rdf/vocabulary.hpp"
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

inline std::vector<rdf::Term> awkward_terms() {
  return {rdf::Term::iri("a:x"),
          rdf::Term::iri("http://a.example/é.x"),
          rdf::Term::iri("http://a.example/"),
          rdf::Term::iri(rdf::vocabulary::rdf_type),
          rdf::Term::blank("x"),
          rdf::Term::blank("b1"),
          rdf::Term::literal("a:x"),
          rdf::Term::literal(""),
          rdf::Term::literal("x", "http://a.example/t"),
          rdf::Term::literal("xen"),
          rdf::Term::tagged("x", "en"),
          rdf::Term::literal("01", rdf::vocabulary::xsd_integer),
          rdf::Term::literal(std::string("\"'\\\n\r\t\0\x7F\U0001F600", 12)),
          rdf::Term::literal(std::string(70'000, 'x'))};
}

}  // namespace wend::testing
