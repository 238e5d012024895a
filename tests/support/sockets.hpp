#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace wend::testing {

struct BoundSocket {
  int socket = -1;
  std::uint16_t port = 0;
};

/// A TCP socket on a port of an IPv4 address that the kernel picks. The caller closes it.
BoundSocket bind_free_port(const std::string& address);

/// A connected TCP socket to 127.0.0.1, which the caller closes; -1 if nothing listens there.
int connect_to_port(std::uint16_t port);

/// False if the peer has gone.
bool send_all(int socket, std::string_view bytes);

}  // namespace wend::testing
