#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend::client {

/// Where a daemon's messaging protocol listens, and how to be let in.
struct DaemonAddress {
  std::string address;  ///< HOST:PORT, or [IPV6]:PORT.
  std::string token;
  bool tls = false;
  std::string ca_file;  ///< Instead of the system's certificates.
};

/// A client's end of the messaging protocol: lines over TCP or TLS. One thread may receive while others send.
class LineSocket {
 public:
  /// Connects, says hello, and waits for the welcome.
  static Result<std::unique_ptr<LineSocket>> open(const DaemonAddress& daemon);

  /// Sends the bytes whole. A lost connection is not reported here but by `receive`, after the daemon's last message.
  void send(std::string_view bytes);
  /// Waits for the next line, for ever if `timeout_ms` is negative.
  Result<std::string> receive(int timeout_ms = -1);
  /// Makes `receive` fail, also one that already waits.
  void shut_down() const;

 private:
  struct Cleanup {
    void operator()(void* handle) const;
  };

  Result<> connect(const DaemonAddress& daemon);
  Result<> greet(const DaemonAddress& daemon);
  [[nodiscard]] bool wait_for(short events, int timeout_ms) const;

  std::unique_ptr<void, Cleanup> curl_;
  int descriptor_ = -1;
  std::mutex curl_mutex_;
  std::mutex send_mutex_;  ///< Keeps the messages of two threads apart.
  std::string received_;
};

}  // namespace wend::client
