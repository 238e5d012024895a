#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rdf/packed_terms.hpp"

/// What an evaluation asks of an endpoint, and what it hears back.
namespace wend::sparql {

/// The most bindings in one VALUES block. No row cap is a multiple of it, so an answer with as many rows for each
/// binding needs no check.
inline constexpr std::size_t max_block_keys = 499;

/// A SELECT in pieces, so that it can be asked for page by page.
struct RemoteSelect {
  std::string endpoint;
  std::vector<std::string> variables;  ///< Without "?".
  std::string where;                   ///< A group graph pattern with its braces and full IRIs.
  bool distinct = false;
  std::optional<std::uint64_t> limit;
  /// Its blank nodes must keep their identity, so it is not paged unless their labels hold across requests.
  bool joins_blank_nodes = false;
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
  std::string cause;  ///< For a person, unless `more` or `whole`.
  bool anew = false;  ///< The answer starts again, in another order: the earlier parts are void.
  std::uint64_t count = 0;
  /// Row after row, in the order of `RemoteSelect::variables`. A blank node's label holds for all parts of one answer.
  rdf::PackedTerms terms;
};

}  // namespace wend::sparql
