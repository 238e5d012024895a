#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "rdf/packed_terms.hpp"

namespace wend::sparql {

/// The answer to a SELECT or an ASK, as an endpoint wrote it.
struct Results {
  std::vector<std::string> variables;  ///< Those that its head declares.
  std::optional<bool> boolean;         ///< Of an ASK.
  std::uint64_t count = 0;
  rdf::PackedTerms terms;  ///< Row after row, in the columns that were asked for. Blank nodes keep their labels.
  std::set<std::string> cased_tags;  ///< The language tags that were written with capitals, as in `@en-GB`.
  /// Set if the text breaks off, or goes on with something else, such as a stack trace. The rows before that are kept.
  std::optional<Error> cut;
};

/// Reads results in JSON, XML or TSV, which are told apart by their first character. `columns` names the variables
/// wanted, without "?". Fails if the text does not even start as results.
Result<Results> read_results(std::string_view bytes, std::span<const std::string> columns);

/// The Accept header that names those formats.
inline constexpr std::string_view result_media_types =
    "application/sparql-results+json, application/sparql-results+xml;q=0.9, text/tab-separated-values;q=0.8";

}  // namespace wend::sparql
