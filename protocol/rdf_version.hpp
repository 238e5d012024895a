#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "protocol/answer.hpp"

namespace wend::protocol {

/// The terms that a client understands.
enum class RdfVersion : std::uint8_t { rdf_1_1, rdf_1_2 };

/// Empty unless the name is "1.1" or "1.2".
std::optional<RdfVersion> rdf_version_named(std::string_view name);

/// The rows with each triple term as a string of its N-Triples, and without base directions. Empty if the rows are
/// RDF 1.1 already.
std::optional<Rows> in_rdf_1_1(const Rows& rows);

}  // namespace wend::protocol
