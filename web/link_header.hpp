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
  std::string next, previous;             ///< The pages beside this one.
  /// The server is a Solid or LDP server: it names the description of a storage, or gives the resource an LDP type.
  bool is_in_pod = false;
  bool is_storage = false;          ///< The resource is the root of a pod.
  std::string storage_description;  ///< rel="solid:storageDescription".
  std::string owner;                ///< rel="solid:owner": the WebID of a storage's owner.
};

Links read_links(const std::vector<Header>& headers, std::string_view url);

}  // namespace wend::web
