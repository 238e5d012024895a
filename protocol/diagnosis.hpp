#pragma once

#include <cstdint>
#include <string>
#include <vector>

/// What helps a user to understand an answer.
namespace wend::protocol {

/// One pattern, path, FILTER or the like, in the order of evaluation.
struct PatternCount {
  std::string pattern;
  std::string within;           ///< Such as "OPTIONAL"; empty at the top.
  bool is_triple = false;       ///< Only a triple pattern has `matches`.
  std::uint64_t matches = 0;    ///< The triples read that have its constants.
  std::uint64_t solutions = 0;  ///< The partial solutions left after it.
  bool operator==(const PatternCount&) const = default;
};

/// A likely reason for an empty answer.
struct Hint {
  std::string kind;  ///< For programs. docs/diagnosis.md lists them.
  std::string message;
  bool operator==(const Hint&) const = default;
};

/// Empty until the query has finished.
struct Diagnosis {
  std::vector<PatternCount> patterns;
  std::string emptied_by;  ///< The first pattern after which no solution was left, if there is one.
  std::vector<Hint> hints;
  bool operator==(const Diagnosis&) const = default;
};

/// One request, with its retries.
struct TraceEntry {
  std::string url;
  std::string query;         ///< If it went to an endpoint.
  std::uint32_t status = 0;  ///< 0 if there was no response.
  std::string outcome;       ///< What the status does not tell, such as "from the cache" or why it failed.
  double started = 0;        ///< Seconds after the query began.
  double seconds = 0;        ///< On the network, without the wait for its turn.
  std::uint64_t bytes = 0;
  std::uint64_t triples = 0;  ///< Those kept.
  std::string led_by;         ///< The pattern, the document or the redirect that led to it.
  bool operator==(const TraceEntry&) const = default;
};

/// The requests that have ended since the last such event. Each takes the credit of one row.
struct Trace {
  std::vector<TraceEntry> entries;
  bool operator==(const Trace&) const = default;
};

/// The next piece of a document that holds all that the query has read. The pieces follow the last row.
struct Saved {
  std::string text;
  std::uint32_t count = 0;  ///< Its statements. Each takes the credit of one row.
  bool is_last = false;
  bool operator==(const Saved&) const = default;
};

}  // namespace wend::protocol
