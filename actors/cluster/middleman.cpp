#include "actors/cluster/middleman.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <caf/actor_system_config.hpp>
#include <caf/io/basp_broker.hpp>
#include <caf/io/middleman.hpp>
#include <caf/io/network/default_multiplexer.hpp>
#include <condition_variable>
#include <mutex>
#include <random>
#include <thread>

#include "actors/cluster/transport.hpp"

namespace wend::actors {
namespace {

bool is_silent(int socket) {
  tcp_info info{};
  socklen_t size = sizeof info;
  int unread = 0;
  if (getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &size) != 0 || ioctl(socket, FIONREAD, &unread) != 0)
    return false;
  // While this side has bytes to read, it may be its own full buffer that keeps the peer from sending.
  return unread == 0 && std::chrono::milliseconds(info.tcpi_last_data_recv) > peer_timeout;
}

class Middleman final : public caf::io::middleman {
 public:
  explicit Middleman(caf::actor_system& system) : middleman(system), multiplexer_(&system) {}

  caf::io::network::multiplexer& backend() override { return multiplexer_; }

  void init(caf::actor_system_config& config) override {
    middleman::init(config);
    caf::node_id::default_data::host_id_type host{};
    std::random_device random;
    std::ranges::generate(host, [&random] { return static_cast<std::uint8_t>(random()); });
    // The base class sets it at this point too, as a friend. No actor has been given the id yet.
    const_cast<caf::node_id&>(system().node()) = caf::make_node_id(static_cast<std::uint32_t>(getpid()), host);
  }

  void start() override {
    middleman::start();
    watchman_ = std::thread([this, broker = named_broker<caf::io::basp_broker>(caf::atom("BASP"))] {
      std::unique_lock lock(mutex_);
      while (!alarm_.wait_for(lock, heartbeat_interval, [this] { return is_stopping_; })) {
        run_later([broker] { cut_silent_peers(*caf::actor_cast<caf::io::basp_broker*>(broker)); });
      }
    });
  }

  void stop() override {
    {
      const std::scoped_lock lock(mutex_);
      is_stopping_ = true;
    }
    alarm_.notify_one();
    watchman_.join();
    middleman::stop();
  }

 private:
  /// On the thread that owns the sockets. The broker then finds the connection closed, as if the peer had died.
  static void cut_silent_peers(const caf::io::basp_broker& broker) {
    for (const caf::io::connection_handle& connection : broker.connections()) {
      const auto socket = static_cast<int>(connection.id());
      if (is_silent(socket)) shutdown(socket, SHUT_RDWR);
    }
  }

  caf::io::network::default_multiplexer multiplexer_;
  std::mutex mutex_;
  std::condition_variable alarm_;
  bool is_stopping_ = false;
  std::thread watchman_;
};

}  // namespace

void load_middleman(caf::actor_system_config& config) {
  config.module_factories.emplace_back([](caf::actor_system& system) { return new Middleman(system); });
}

}  // namespace wend::actors
