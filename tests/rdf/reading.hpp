#pragma once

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

}  // namespace wend::testing
