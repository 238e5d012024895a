#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "rdf/packed_terms.hpp"

/// What an evaluation asks of an endpoint, and what it hears back.
namespace wend::sparql {

/// The most bindings in one VALUES block. No row cap is a multiple of it, so an answer with as many rows for each
/// binding needs no check.
inline constexpr std::size_t max_block_keys = 499;

/// A query for an endpoint, with what must be known of it to ask for its answer page by page.
struct RemoteSelect {
  /// How far the endpoint would give the same rows if it were asked again.
  enum class Repeats : std::uint8_t {
    always,
    mostly,  ///< It may make other choices, as for SAMPLE or the LIMIT of a subquery.
    never,   ///< It draws random values, so its pages would not fit together.
  };
  /// What is needed of blank nodes, whose labels mostly hold for one response only.
  enum class Blanks : std::uint8_t {
    set_aside,  ///< Their rows are not used.
    returned,   ///< The rows are of use even if a node has another label on the next page.
    joined,     ///< The rows are of use only if each node keeps its label.
  };

  std::string endpoint;
  std::vector<std::string> variables;  ///< Without "?".
  std::string query;                   ///< A SELECT, or else the ASK or DESCRIBE that a user wrote.
  Repeats repeats = Repeats::always;
  Blanks blanks = Blanks::returned;
  std::uint64_t most_rows = 0;  ///< The size of the answer according to a VoID description; 0 if unknown.
  bool gives_graph = false;     ///< Its rows are triples.
};

/// One part of the answer to a RemoteSelect.
struct RemoteRows {
  enum class State : std::uint8_t {
    more,      ///< Another part follows.
    whole,     ///< With this part.
    cut,       ///< The rows are right, but some may be missing.
    failed,    ///< No row came.
    too_long,  ///< No row came, because the endpoint refuses a query of this length.
  };

  State state = State::whole;
  std::string cause;         ///< For a person, unless `more` or `whole`.
  std::uint16_t status = 0;  ///< Of an HTTP error.
  /// It has failed because the endpoint rejected the query, and not because the endpoint is down or ran out of time.
  bool is_refused = false;
  /// Virtuoso prints floating-point numbers with six digits, and takes 1, 1.0 and true for one term in a join.
  bool from_virtuoso = false;
  std::uint64_t count = 0;
  /// Row after row, in the order of `RemoteSelect::variables`. A blank node's label holds for all parts of one answer.
  rdf::PackedTerms terms;
  std::set<std::string> cased_tags;  ///< The language tags among them that came with capitals, as in `@en-GB`.
};

}  // namespace wend::sparql
