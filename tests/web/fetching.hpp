#pragma once

#include <gmock/gmock.h>

#include <condition_variable>
#include <map>
#include <mutex>

#include "tests/support/http_server.hpp"
#include "tests/support/process.hpp"
#include "web/fetcher.hpp"

namespace wend::web {

using ::testing::ElementsAre;
using testing::eventually;
using ::testing::HasSubstr;
using testing::HttpReply;
using testing::HttpRequest;
using testing::HttpServer;
using ::testing::IsEmpty;
using ::testing::Not;
using testing::ScratchFolder;

inline const std::string a_triple = "<#it> <#name> \"It\" .\n";

/// A fetcher, with a way to wait for its responses.
class Fetching {
 public:
  /// `proxies` stand in for the proxy variables of the test's own environment.
  explicit Fetching(const Settings& settings = {}, const std::map<std::string, std::string>& proxies = {});

  /// Returns the request's id.
  std::uint32_t submit(Request request, const Policy& policy = {}, Owner owner = 1);
  /// Throws if the response does not come.
  Response await(std::uint32_t id);
  void consumed(Owner owner, std::uint64_t bytes) { fetcher_->consumed(owner, bytes); }
  void cancel(Owner owner) { fetcher_->cancel(owner); }

  Response get(std::string url, const Policy& policy = {}) { return await(submit({.url = std::move(url)}, policy)); }
  /// As for a link, where robots.txt is obeyed.
  Response follow(std::string url, const Policy& policy = {}) {
    return await(submit({.url = std::move(url), .obey_robots = true}, policy));
  }
  /// Asks at once for `prefix` followed by each number below `count`.
  std::vector<Response> get_numbered(const std::string& prefix, int count, const Policy& policy = {});

  /// The same under the least `body_room`. It consumes each body when it has come, and gives the responses in order.
  std::vector<Response> consume_numbered(const std::string& prefix, int count);

  bool has_response(std::uint32_t id);
  std::vector<std::string> warnings();

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::map<std::uint32_t, Response> responses_;
  std::vector<std::string> warnings_;
  std::uint32_t next_id_ = 0;
  std::unique_ptr<Fetcher> fetcher_;
};

/// Keeps a server's handlers waiting until the test opens it. It must outlive the server.
class Gate {
 public:
  void open();
  /// A handler that gives the reply once the gate is open.
  HttpServer::Handler before(HttpReply reply);

 private:
  std::mutex mutex_;
  std::condition_variable opened_;
  bool open_ = false;
};

HttpServer::Handler always(HttpReply reply);
/// Gives the replies one after another, and then stays with the last.
HttpServer::Handler in_turn(std::vector<HttpReply> replies);

/// The response without what tells where and how fast it was fetched.
inline Response untimed(Response response) {
  response.seconds = 0;
  response.host.clear();
  return response;
}

}  // namespace wend::web
