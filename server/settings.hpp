#pragma once

#include <boost/describe/class.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "base/result.hpp"
#include "heuristics/settings.hpp"
#include "server/clients.hpp"
#include "server/log.hpp"

namespace wend::server {

/// A query that the page offers.
struct Example {
  std::string title;
  std::string query;
  heuristics::Mode mode = heuristics::Mode::exact;
  std::vector<std::string> seeds;
  std::vector<std::string> void_iris;
};
BOOST_DESCRIBE_STRUCT(Example, (), (title, query, mode, seeds, void_iris))

/// How the daemon meets its clients.
struct Settings {
  /// HOST:PORT of the messaging protocol and of HTTP. Port 0 takes a free one; an empty address is not listened on.
  std::string listen = "127.0.0.1:7411";
  std::string http = "127.0.0.1:7410";

  std::string token;                      ///< Needed to listen anywhere but on loopback.
  std::string token_file;                 ///< For `wend serve`, which reads the token from it.
  std::string tls_certificate, tls_key;   ///< PEM files. With them, both listeners speak only TLS.
  std::vector<std::string> cors_origins;  ///< Of the web pages that may query; "*" for all.
  std::vector<std::string> host_names;    ///< Names besides localhost under which a daemon with no token answers.

  std::uint32_t max_clients = 1024;                           ///< Connections to each listener.
  std::uint32_t max_client_queries = 96;                      ///< Running at once for one IP address.
  std::uint64_t max_request_size = std::uint64_t{32} << 20U;  ///< Bytes of a message, or of an HTTP body.
  double request_timeout = 30;                                ///< Seconds for a request or a message to arrive.
  double idle_timeout = 300;                                  ///< Seconds that a connection may have no query.
  double send_timeout = 300;                                  ///< Seconds that a client may read nothing.
  double drain_timeout = 20;                                  ///< Seconds that queries get to end after SIGTERM.

  Level log_level = Level::info;
  std::vector<Example> examples;  ///< None shows the page's own.

  std::vector<NamedClient> clients;
  bool require_complete = false;  ///< An incomplete answer at /sparql is an HTTP error, unless the request says no.

  [[nodiscard]] bool needs_token() const { return !token.empty() || !clients.empty(); }
  /// Names the first setting that cannot work.
  [[nodiscard]] Result<> check() const;
};
BOOST_DESCRIBE_STRUCT(Settings, (),
                      (listen, http, token, token_file, tls_certificate, tls_key, cors_origins, host_names, max_clients,
                       max_client_queries, max_request_size, request_timeout, idle_timeout, send_timeout, drain_timeout,
                       log_level, examples, clients, require_complete))

}  // namespace wend::server
