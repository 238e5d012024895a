#include "tests/web/fetching.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <stdexcept>
#include <utility>

namespace wend::web {

Fetching::Fetching(const Settings& settings, const std::map<std::string, std::string>& proxies) {
  for (const char* name : {"http_proxy", "https_proxy", "all_proxy", "no_proxy", "HTTP_PROXY", "HTTPS_PROXY",
                           "ALL_PROXY", "NO_PROXY", "REQUEST_METHOD"}) {
    unsetenv(name);
  }
  for (const auto& [name, value] : proxies) setenv(name.c_str(), value.c_str(), 1);

  const auto keep_responses = [this](Owner, std::vector<Response> responses) {
    const std::lock_guard lock(mutex_);
    for (Response& response : responses) {
      const std::uint32_t id = response.id;
      response.seconds = 0;  // So that responses can be compared.
      EXPECT_TRUE(responses_.emplace(id, std::move(response)).second) << "a second response to request " << id;
    }
    arrived_.notify_all();
  };
  const auto keep_warning = [this](std::string warning) {
    const std::lock_guard lock(mutex_);
    warnings_.push_back(std::move(warning));
  };
  auto started = Fetcher::start(settings, {keep_responses, keep_warning});
  if (!started) throw std::runtime_error(started.error().message);
  fetcher_ = std::move(*started);
}

std::uint32_t Fetching::submit(Request request, const Policy& policy, Owner owner) {
  request.id = ++next_id_;
  fetcher_->submit(owner, std::make_shared<Policy>(policy), {std::move(request)});
  return next_id_;
}

Response Fetching::await(std::uint32_t id) {
  std::unique_lock lock(mutex_);
  if (!arrived_.wait_for(lock, testing::patience, [&] { return responses_.contains(id); })) {
    throw std::runtime_error("no response to request " + std::to_string(id));
  }
  return responses_.at(id);
}

std::vector<Response> Fetching::get_numbered(const std::string& prefix, int count, const Policy& policy) {
  const std::uint32_t first = next_id_ + 1;
  for (int i = 0; i < count; ++i) submit({.url = prefix + std::to_string(i)}, policy);
  std::vector<Response> responses;
  for (std::uint32_t id = first; id <= next_id_; ++id) responses.push_back(await(id));
  return responses;
}

std::vector<Response> Fetching::consume_numbered(const std::string& prefix, int count) {
  std::map<std::uint32_t, bool> taken;
  for (int i = 0; i < count; ++i) taken[submit({.url = prefix + std::to_string(i)}, {.body_room = 1})] = false;
  eventually([&] {
    for (auto& [id, is_taken] : taken) {
      if (has_response(id) && !std::exchange(is_taken, true)) consumed(1, await(id).body.size());
    }
    return std::ranges::all_of(taken, [](const auto& entry) { return entry.second; });
  });
  std::vector<Response> responses;
  responses.reserve(taken.size());
  for (const auto& entry : taken) responses.push_back(await(entry.first));
  return responses;
}

bool Fetching::has_response(std::uint32_t id) {
  const std::lock_guard lock(mutex_);
  return responses_.contains(id);
}

std::vector<std::string> Fetching::warnings() {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

void Gate::open() {
  const std::lock_guard lock(mutex_);
  open_ = true;
  opened_.notify_all();
}

HttpServer::Handler Gate::before(HttpReply reply) {
  return [this, reply = std::move(reply)](const HttpRequest&) {
    std::unique_lock lock(mutex_);
    opened_.wait_for(lock, testing::patience, [this] { return open_; });
    return reply;
  };
}

HttpServer::Handler always(HttpReply reply) { return in_turn({std::move(reply)}); }

HttpServer::Handler in_turn(std::vector<HttpReply> replies) {
  return [replies = std::move(replies), turn = std::make_shared<std::atomic<std::size_t>>()](const HttpRequest&) {
    return replies[std::min((*turn)++, replies.size() - 1)];
  };
}

}  // namespace wend::web
