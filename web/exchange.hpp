#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "web/auth/login.hpp"
#include "web/scope.hpp"

/// What goes into a Fetcher and what comes out. All of it is plain data, which can cross machines.
namespace wend::web {

struct Header {
  std::string name, value;
  bool operator==(const Header&) const = default;
};

/// A header that is sent to one origin only, as the query spells that origin.
struct Credential {
  std::string origin;
  Header header;
  bool operator==(const Credential&) const = default;
};

/// What holds for all requests of one query.
struct Policy {
  Scope scope;
  std::vector<Credential> credentials;
  std::uint32_t per_host = 8;                                  ///< Can only narrow `Settings::per_host`.
  std::uint64_t max_document_size = std::uint64_t{64} << 20U;  ///< After decompression.
  std::vector<Login> logins;
  /// The queries of one client have `share` parts of the threads and connections together. One with no client has them
  /// for itself.
  std::string client;
  std::uint32_t share = 1;
  /// Transfers wait while so many bytes of the query's bodies are not consumed yet; 0 for no limit. It does not travel.
  std::uint64_t body_room = 0;

  /// Whether what the query reads may be for its user alone, so that nothing learned from it may reach another query.
  [[nodiscard]] bool is_personal() const { return !credentials.empty() || !logins.empty(); }
  bool operator==(const Policy&) const = default;
};

enum class Purpose : std::uint8_t {
  document,  ///< Asks for RDF. A body that is plainly something else is dropped early.
  context,   ///< Asks for a JSON-LD context.
  endpoint,  ///< Asks for SPARQL results. Reused only offline, and has the longer time-out.
};

struct Request {
  std::uint32_t id = 0;  ///< The caller's, given back in the response.
  std::string url;       ///< As `url_of` gave it, before any mirror.
  Purpose purpose = Purpose::document;
  bool obey_robots = false;
  std::string form;       ///< If not empty, it is POSTed as application/x-www-form-urlencoded.
  bool rdf_only = false;  ///< For a document: the Accept header allows no HTML and no other type.
  bool operator==(const Request&) const = default;
};

enum class Outcome : std::uint8_t {
  answered,    ///< With any status. A redirect is not followed: that is for the caller, who knows what it has read.
  not_rdf,     ///< A 2xx whose body was dropped.
  disallowed,  ///< By robots.txt.
  refused,     ///< By the address guard, the scope, or the fetcher's own list of hosts.
  too_large,
  timed_out,
  failed,  ///< No connection, a bad certificate, a body that broke off, a host that is being rested.
};

enum class CacheUse : std::uint8_t { none, fresh, revalidated, shared_in_flight };

struct Response {
  std::uint32_t id = 0;
  Outcome outcome = Outcome::answered;
  std::string error;  ///< The cause, for a person. If `answered`, only why a login failed.
  std::uint16_t status = 0;
  std::string content_type;
  std::string location;         ///< As the server wrote it.
  std::vector<Header> headers;  ///< Link, challenges, and an endpoint's signs of a short answer, in lower case.
  std::string body;             ///< With its Content-Encoding undone; as much as came if it broke off.
  std::uint8_t requests = 0;    ///< HTTP requests sent for it, retries included and robots.txt not.
  CacheUse cache = CacheUse::none;
  double seconds = 0;          ///< From sending the last of those requests to the end of its response.
  bool out_of_memory = false;  ///< It has failed since the process had no room for it. This does not travel.
  std::string host;            ///< Really asked, with its port. Empty unless the fetch needed the network.
  bool operator==(const Response&) const = default;
};

}  // namespace wend::web
