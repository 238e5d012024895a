#pragma once

#include <curl/curl.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "web/address.hpp"
#include "web/proxies.hpp"
#include "web/reply_reader.hpp"

namespace wend::web {

/// What holds for every connection of a fetcher.
struct Connecting {
  std::string user_agent;
  std::string ca_file;  ///< Empty for the system's certificates.
  double connect_timeout = 0;
  AddressGuard guard;
  Proxies proxies;
};

/// One HTTP request.
struct Call {
  std::string url;
  std::vector<std::string> header_lines;
  std::string form;
  double timeout = 0;
  BodyRule body;
};

/// A libcurl easy handle that makes one call after another.
///
/// A call may take two passes. Behind a proxy the guard cannot see the server's address, and the proxy might
/// resolve its name otherwise. So a first pass only resolves it, and the second has the proxy connect to the address
/// that the guard let through.
class Transfer {
 public:
  explicit Transfer(const Connecting& connecting);
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;

  [[nodiscard]] CURL* handle() const { return easy_.get(); }
  void prepare(Call call);
  /// Takes the result of a pass. Empty if the handle is ready for another.
  std::optional<Reply> conclude(CURLcode code);
  /// Frees what an aborted call has read.
  void discard() { reader_.finish(); }

 private:
  template <auto release>
  struct Releaser {
    void operator()(auto* resource) const { release(resource); }
  };
  using Lines = std::unique_ptr<curl_slist, Releaser<curl_slist_free_all>>;
  enum class Route : std::uint8_t { direct, resolving, proxied };

  template <class Value>
  void set(CURLoption option, Value value) {
    curl_easy_setopt(easy_.get(), option, value);
  }
  void set_certificates();
  void begin_pass(Route route);
  void pin_to_address();
  curl_socket_t open_socket(const curl_sockaddr& peer);
  void describe_failure(CURLcode code, Reply& reply) const;

  const Connecting& connecting_;
  Lines headers_, pinned_;
  std::array<char, CURL_ERROR_SIZE> error_{};
  std::unique_ptr<CURL, Releaser<curl_easy_cleanup>> easy_;

  Call call_;
  std::string proxy_;
  Route route_ = Route::direct;
  ReplyReader reader_;
  std::string address_, refused_address_;
  std::uint8_t requests_ = 0;
};

}  // namespace wend::web
