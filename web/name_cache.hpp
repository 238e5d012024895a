#pragma once

#include <curl/curl.h>

#include <memory>

#include "web/limits.hpp"
#include "web/ticket.hpp"

namespace wend::web {

/// The addresses of the hosts that were resolved lately. libcurl's own cache has no bound, and is searched whole for
/// old entries after every request. This one is never searched so, and is replaced when it is full or old.
class NameCache {
 public:
  NameCache() { curl_share_setopt(share_.get(), CURLSHOPT_SHARE, CURL_LOCK_DATA_DNS); }

  [[nodiscard]] CURLSH* handle() const { return share_.get(); }
  /// For each new connection, which may have added a name.
  void count_connection() { ++connections_; }
  [[nodiscard]] bool spent(Instant now) const {
    return connections_ >= limits::cached_names || now - born_ >= limits::name_lifetime;
  }

 private:
  std::unique_ptr<CURLSH, decltype(&curl_share_cleanup)> share_{curl_share_init(), curl_share_cleanup};
  Instant born_ = Clock::now();
  std::size_t connections_ = 0;
};

}  // namespace wend::web
