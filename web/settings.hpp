#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/result.hpp"

namespace wend::web {

/// How a process treats the web, for all its queries. A daemon sends its own to its workers.
struct Settings {
  std::string contact;                        ///< The operator's address, for User-Agent and From.
  std::vector<std::string> only_hosts;        ///< Globs that the URL really fetched must fit. None allows every host.
  bool guard_addresses = false;               ///< Refuse to connect to addresses that are not public.
  std::vector<std::string> allowed_networks;  ///< CIDR blocks that the guard lets through.
  std::string ca_file;                        ///< Instead of the system's certificates.

  std::uint32_t per_host = 8;           ///< Requests in flight to one host.
  std::uint32_t max_connections = 512;  ///< Requests in flight in all.
  std::uint32_t dereferencers = 0;      ///< Fetchers among which a process splits the hosts; 0 to suit its cores.
  double host_rate = 0;                 ///< Requests a second to one host; 0 for no limit.
  double connect_timeout = 10;          ///< Seconds.
  double document_timeout = 60;         ///< Seconds for one attempt at a document or a context.
  double endpoint_timeout = 120;        ///< Seconds for one attempt at an endpoint.
  std::uint32_t retries = 2;

  std::uint64_t memory_cache_size = 0;                 ///< Bytes; 0 for no cache in memory.
  std::string cache_folder;                            ///< Empty for no cache on disk.
  std::uint64_t cache_size = std::uint64_t{1} << 30U;  ///< Bytes on disk.
  bool offline = false;  ///< Send no request: answer from the cache on disk, stale or not.

  /// Names the first setting that cannot work.
  [[nodiscard]] Result<> check() const;
  /// The part of one of the `dereferencers`, within what the machine allows.
  [[nodiscard]] Settings of_one_fetcher() const;
  bool operator==(const Settings&) const = default;
};

}  // namespace wend::web
