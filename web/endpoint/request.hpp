#pragma once

#include <cstddef>
#include <string>

#include "web/exchange.hpp"
#include "web/redirects.hpp"

namespace wend::web {

/// A longer query is POSTed.
inline constexpr std::size_t max_get_length = 2000;
inline constexpr unsigned max_endpoint_redirects = 10;

/// What has been learnt about reaching one endpoint.
struct EndpointRoute {
  std::string url;  ///< Where it has moved to.
  bool refuses_get = false;
  bool refuses_post = false;
};

/// Gets one query to an endpoint by the SPARQL Protocol, through redirects and with whichever method it takes.
class EndpointRequest {
 public:
  /// `route` is shared with the other requests to the endpoint, and must outlive this one.
  EndpointRequest(EndpointRoute& route, const std::string& query);

  [[nodiscard]] const Request& request() const { return request_; }
  /// True if the response is no answer yet, and `request` is now the next one to send.
  bool goes_on_after(const Response& response);

 private:
  void build_request();
  bool follow(const Response& response);

  EndpointRoute* route_;
  std::string url_;  ///< Of the endpoint, after the redirects of this request.
  std::string form_;
  Request request_;
  RedirectChain redirects_{max_endpoint_redirects};
  bool changed_method_ = false;
};

}  // namespace wend::web
