#pragma once

#include <boost/describe/class.hpp>
#include <string>

namespace wend::protocol {

/// How a daemon and its workers find and trust each other.
struct ClusterSettings {
  std::string listen;  ///< The daemon's HOST:PORT for workers; empty for no cluster.
  std::string join;    ///< The same, as a worker reaches it.
  std::string name;    ///< Of this node, in logs and metrics.
  /// PEM files: the cluster's own authority, and this node's certificate from it.
  std::string ca, certificate, key;
};
BOOST_DESCRIBE_STRUCT(ClusterSettings, (), (listen, join, name, ca, certificate, key))

}  // namespace wend::protocol
