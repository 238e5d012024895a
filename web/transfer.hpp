#pragma once

#include <curl/curl.h>

#include <array>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "web/address.hpp"
#include "web/body_credit.hpp"
#include "web/name_cache.hpp"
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
  Owner owner = 0;
  std::uint64_t body_room = 0;
  /// Closes its connection. That spares libcurl a search of all connections for one to close.
  bool closes = false;
};

/// A libcurl easy handle that makes one call after another.
///
/// A call may take two passes. Behind a proxy the guard cannot see the server's address, and the proxy might
/// resolve its name otherwise. So a first pass only resolves it, and the second has the proxy connect to the address
/// that the guard let through.
///
/// A body that has no room pauses its transfer. HTTP/2 would go on sending, and a server may hang up on a transfer that
/// has paused. Such a call is set aside, and is made once more when it can run to its end.
class Transfer : public BodyCredit::Claim {
 public:
  enum class State : std::uint8_t {
    running,
    yielding,  ///< Paused, so that others have a turn.
    waiting,   ///< Paused, for room.
    set_aside,
  };

  /// It adds itself to `paused` when it first pauses. From then on libcurl no longer times the call.
  Transfer(const Connecting& connecting, BodyCredit& credit, std::set<Transfer*>& paused);
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;

  [[nodiscard]] CURL* handle() const { return easy_.get(); }
  [[nodiscard]] State state() const { return state_; }
  [[nodiscard]] std::uint8_t requests() const { return requests_; }
  /// When the call times out, not counting its pauses.
  [[nodiscard]] Instant deadline() const { return deadline_; }
  [[nodiscard]] Instant paused_at() const { return paused_at_; }

  void prepare(Call&& call, const std::shared_ptr<NameCache>& names);
  /// Ends a pause. Anything but `CURLE_OK` is the result of the pass.
  CURLcode resume();
  /// Readies a call that was set aside for another pass.
  void restart();
  /// Takes the result of a pass. Empty if the handle is ready for another, or is set aside.
  std::optional<Reply> conclude(CURLcode code);
  /// Frees what an aborted call has read.
  void discard();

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
  std::size_t receive(std::string_view chunk);
  std::size_t pause(State state, std::size_t taken);
  [[nodiscard]] bool is_multiplexed() const;
  curl_socket_t open_socket(const curl_sockaddr& peer);
  void describe_failure(CURLcode code, Reply& reply) const;

  const Connecting& connecting_;
  BodyCredit& credit_;
  std::set<Transfer*>& paused_;
  std::shared_ptr<NameCache> names_;
  std::vector<curl_slist> headers_;
  Lines pinned_;
  std::unique_ptr<CURLU, Releaser<curl_url_cleanup>> url_{curl_url()};
  std::array<char, CURL_ERROR_SIZE> error_{};
  std::unique_ptr<CURL, Releaser<curl_easy_cleanup>> easy_;

  Call call_;
  std::string proxy_;
  Route route_ = Route::direct;
  ReplyReader reader_;
  std::string address_, refused_address_;
  std::uint8_t requests_ = 0;
  bool lacks_descriptor_ = false;

  State state_ = State::running;
  Instant deadline_, paused_at_;
  bool has_waited_ = false;
  std::size_t taken_ = 0;          ///< Of the bytes that libcurl gives again after a pause.
  std::size_t bytes_at_turn_ = 0;  ///< The size of the body when its present turn began.
};

}  // namespace wend::web
