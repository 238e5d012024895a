#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "web/poller.hpp"
#include "web/transfer.hpp"

namespace wend::web {

/// A libcurl multi handle with its connections. It works only on the sockets that are ready, so a request costs the
/// same however many others are in flight. Making the first one sets libcurl up.
class Transport {
 public:
  using Receiver = std::function<void(Transfer*, Reply&&)>;

  Transport(const Connecting& connecting, std::uint32_t max_connections, Poller& poller, BodyCredit& credit);
  ~Transport();
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  /// The pointer names the call until its reply is received or it is aborted.
  Transfer* start(Call&& call);
  void abort(Transfer* transfer);

  /// When `advance` must be called though no socket is ready.
  [[nodiscard]] std::optional<Instant> deadline() const;
  void advance(std::span<const epoll_event> events, const Receiver& receive);

 private:
  struct Watch {
    std::uint32_t wanted = 0, armed = 0;
  };

  void resume_paused(const Receiver& receive);
  void end_pass(Transfer* transfer, CURLcode code, const Receiver& receive);
  void want(int socket, int what);
  void arm(int socket);

  const Connecting& connecting_;
  Poller& poller_;
  BodyCredit& credit_;
  CURLM* multi_;
  std::shared_ptr<NameCache> names_;
  std::set<Transfer*> paused_;  ///< Those that have paused in their present pass, whether or not they still do.
  std::vector<std::unique_ptr<Transfer>> transfers_;
  std::vector<Transfer*> spare_;
  std::vector<Watch> watches_;  ///< By socket.
  std::optional<Instant> deadline_;
};

}  // namespace wend::web
