#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/rdf_version.hpp"
#include "sparql/result_writer.hpp"

/// Which format an answer goes out in (RFC 9110, section 12.5.1).
namespace wend::server {

inline constexpr std::string_view events_media_type = "application/x-ndjson";

struct Offer {
  std::string_view media_type;
  std::optional<sparql::Format> format;  ///< Empty for the messages of the messaging protocol.
  /// What the `version` parameter of its range in Accept asks for.
  std::optional<protocol::RdfVersion> rdf_version;

  [[nodiscard]] std::string content_type() const;
};

/// `names` are the values of `format` parameters, and come first if one fits the form. Empty if nothing is acceptable.
std::optional<Offer> negotiate(std::string_view accept, const std::vector<std::string>& names, sparql::QueryForm form);

/// The media types for an answer of this form, as a list for a person.
std::string offers_for(sparql::QueryForm form);

}  // namespace wend::server
