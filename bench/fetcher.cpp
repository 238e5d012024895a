// Fetches URLs as a query's followed links are fetched, robots.txt and all, and parses nothing.
// Usage: fetcher IN_FLIGHT < URLS
#include "web/fetcher.hpp"

#include <future>
#include <iostream>

namespace {

namespace web = wend::web;

/// Keeps some requests queued behind those in flight, as a query does.
class Feeder {
 public:
  explicit Feeder(std::uint32_t in_flight)
      : policy_(std::make_shared<web::Policy>(web::Policy{.per_host = in_flight})) {}

  /// Returns how many requests failed.
  std::size_t run() {
    const auto on_responses = [this](web::Owner, const std::vector<web::Response>& responses) {
      for (const web::Response& response : responses) failures_ += response.status == 200 ? 0 : 1;
      open_ -= responses.size();
      feed();
    };
    fetcher_ = web::Fetcher::start({.per_host = policy_->per_host}, {on_responses}).value();
    feed();
    done_.get_future().wait();
    fetcher_.reset();
    return failures_;
  }

 private:
  void feed() {
    constexpr std::size_t batch = 256;
    if (open_ > batch) return;
    std::vector<web::Request> requests;
    for (std::string iri; requests.size() < batch && std::getline(std::cin, iri);) {
      requests.push_back({.url = web::url_of(iri).value(), .obey_robots = true});
    }
    open_ += requests.size();
    if (open_ == 0) {
      done_.set_value();
    } else if (!requests.empty()) {
      fetcher_->submit(1, policy_, std::move(requests));
    }
  }

  std::shared_ptr<const web::Policy> policy_;
  std::size_t open_ = 0, failures_ = 0;
  std::promise<void> done_;
  std::unique_ptr<web::Fetcher> fetcher_;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: fetcher IN_FLIGHT < URLS\n";
    return 2;
  }
  std::ios::sync_with_stdio(false);
  const std::size_t failures = Feeder(std::stoul(argv[1])).run();
  if (failures > 0) std::cerr << failures << " requests failed\n";
  return failures == 0 ? 0 : 1;
}
