#pragma once

#include <boost/describe/class.hpp>
#include <boost/describe/enum.hpp>
#include <cstdint>
#include <string>
#include <vector>

namespace wend::protocol {

/// The kinds of actor that a worker may run.
BOOST_DEFINE_FIXED_ENUM_CLASS(Role, std::uint8_t, coordinator, context_nodes, dereferencer)

/// How a daemon and its workers find and trust each other.
struct ClusterSettings {
  std::string listen;  ///< The daemon's HOST:PORT for workers; empty for no cluster.
  std::string join;    ///< The same, as a worker reaches it.
  std::string name;    ///< Of this node, in logs and metrics.
  /// PEM files: the cluster's own authority, and this node's certificate from it.
  std::string ca, certificate, key;
  std::vector<Role> roles;  ///< Of a worker. None stands for coordinator and dereferencer.
};
BOOST_DESCRIBE_STRUCT(ClusterSettings, (), (listen, join, name, ca, certificate, key, roles))

}  // namespace wend::protocol
