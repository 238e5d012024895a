#include "tests/support/sockets.hpp"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <stdexcept>

namespace wend::testing {

BoundSocket bind_free_port(const std::string& address) {
  const int bound = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in name{.sin_family = AF_INET};
  socklen_t size = sizeof name;
  if (inet_pton(AF_INET, address.c_str(), &name.sin_addr) != 1 ||
      bind(bound, reinterpret_cast<sockaddr*>(&name), size) != 0) {
    close(bound);
    throw std::runtime_error("cannot bind to " + address);
  }
  getsockname(bound, reinterpret_cast<sockaddr*>(&name), &size);
  return {bound, ntohs(name.sin_port)};
}

int connect_to_port(std::uint16_t port) {
  const int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const sockaddr_in name{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  if (connect(connection, reinterpret_cast<const sockaddr*>(&name), sizeof name) == 0) return connection;
  close(connection);
  return -1;
}

bool send_all(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  return true;
}

}  // namespace wend::testing
