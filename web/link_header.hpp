#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "web/exchange.hpp"

namespace wend::web {

/// What the Link headers (RFC 8288) of a response from `url` offer, as absolute URLs.
struct Links {
  std::vector<std::string> alternates;    ///< rel="alternate" with an RDF type, JSON-LD first.
  std::vector<std::string> descriptions;  ///< rel="describedby".
  std::string context;                    ///< The JSON-LD context of a plain JSON body.
};

Links read_links(const std::vector<Header>& headers, std::string_view url);

}  // namespace wend::web
