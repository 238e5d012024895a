#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "protocol/messages.hpp"
#include "query/fetching/host_queues.hpp"

namespace wend::query {

/// Content negotiation with hosts that give a page without data to every request that allows HTML.
///
/// Such a page is asked for again, as RDF alone. If that gives data, all further documents of the host are asked for
/// so at once. If it fails a few times, the host's pages are taken as they come.
class Negotiation {
 public:
  static constexpr std::uint8_t max_trials = 3;

  /// What follows from one response.
  struct Steps {
    std::vector<std::uint32_t> again;         ///< The ids of the documents to request once more.
    std::vector<protocol::Document> settled;  ///< Answers that stand.
  };

  /// Whether the request that is now sent for this document asks for RDF alone.
  bool asks_rdf_only(std::uint32_t id, HostQueues::Host host);
  /// False for a response that stands as it is, and need not be given to `take`.
  [[nodiscard]] bool concerns(const protocol::Document& document, std::string_view url) const;
  Steps take(protocol::Document document, HostQueues::Host host);

 private:
  enum class Attempt : std::uint8_t { rdf_first, rdf_second, anything_second };

  struct Host {
    bool needs_rdf_only = false;
    std::uint8_t trials = 0, failures = 0;
    std::vector<std::uint32_t> held;  ///< Pages that wait for the outcome of the trials.
  };

  void end_trial(protocol::Document document, Host& host, Steps& steps);
  void release(Host& host, Steps& steps);

  boost::unordered_flat_map<HostQueues::Host, Host> hosts_;
  boost::unordered_flat_map<std::uint32_t, Attempt> attempts_;
  std::map<std::uint32_t, protocol::Document> pages_;  ///< First answers, which stand if the second is no better.
};

}  // namespace wend::query
