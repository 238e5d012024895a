#include "web/fetcher.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <limits>
#include <map>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

#include "base/memory.hpp"
#include "web/auth/login_gate.hpp"
#include "web/dispatcher.hpp"
#include "web/request_headers.hpp"
#include "web/robots_gate.hpp"

namespace wend::web {
namespace {

constexpr std::chrono::milliseconds longest_batching{2};
constexpr std::chrono::milliseconds longest_batching_with_backlog{8};

Result<> make_cache_folder(const std::string& folder) {
  if (folder.empty()) return {};
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) return failure("cannot use " + folder + " as the cache folder: " + error.message());
  return {};
}

Connecting connecting_for(const Settings& checked) {
  return {.user_agent = user_agent(checked.contact),
          .ca_file = checked.ca_file,
          .connect_timeout = checked.connect_timeout,
          .guard = checked.guard_addresses ? AddressGuard::allowing(checked.allowed_networks).value() : AddressGuard(),
          .proxies = Proxies::from_environment()};
}

/// Carries orders to the thread that owns the gates and the dispatcher, and responses back in batches.
class ThreadedFetcher final : public Fetcher {
 public:
  ThreadedFetcher(const Settings& settings, Connecting connecting, std::shared_ptr<MemoryCache> memory_cache,
                  Listener listener)
      : listener_(std::move(listener)),
        logins_(warner()),
        credit_(memory::limit() / limits::memory_parts / std::max(settings.dereferencers, 1U)),
        dispatcher_(settings.of_one_fetcher(), std::move(connecting), poller_, credit_, std::move(memory_cache),
                    warner()) {}

  ~ThreadedFetcher() override {
    stopping_ = true;
    poller_.wake();
    if (thread_.joinable()) thread_.join();
  }

  [[nodiscard]] bool usable() const { return poller_.usable(); }

  void submit(Owner owner, std::shared_ptr<const Policy> policy, std::vector<Request> requests) override {
    post({owner, std::move(policy), std::move(requests)});
  }

  void consumed(Owner owner, std::uint64_t bytes) override {
    if (bytes > 0) post({.owner = owner, .consumed = bytes});
  }

  void cancel(Owner owner) override { post({owner}); }

 private:
  struct Order {
    Owner owner = 0;
    std::shared_ptr<const Policy> policy;  ///< Null to cancel, or to report.
    std::vector<Request> requests;
    std::uint64_t consumed = 0;
  };

  struct Batch {
    std::vector<Response> responses;
    Instant began = Clock::now();
  };

  std::function<void(std::string)> warner() {
    return [this](std::string text) {
      if (listener_.warning) listener_.warning(std::move(text));
    };
  }

  void post(Order order) {
    std::unique_lock lock(mutex_);
    if (!thread_.joinable()) {
      if (!order.policy) return;
      thread_ = std::thread([this] { run(); });
    }
    orders_.push_back(std::move(order));
    const bool first = orders_.size() == 1;
    lock.unlock();
    if (first) poller_.wake();
  }

  std::vector<Order> take_orders() {
    const std::lock_guard lock(mutex_);
    return std::exchange(orders_, {});
  }

  void run() {
    // Signals are for other threads, and SIGPIPE for none.
    sigset_t signals;
    sigfillset(&signals);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    pthread_setname_np(pthread_self(), "wend-fetcher");

    while (!stopping_) {
      try {
        turn();
      } catch (const std::bad_alloc&) {
        // Only the smallest allocations fail here, and any request may have been lost to it.
        for (const Owner owner : std::exchange(owners_, {})) listener_.responses(owner, {without_memory()});
      }
      memory::trim_if_asked();
    }
  }

  void turn() {
    const std::span<const epoll_event> events = poller_.wait(next_turn());
    for (Order& order : take_orders()) obey(std::move(order));
    dispatcher_.advance(events);
    while (collect()) dispatcher_.advance({});
    hand_over(!events.empty());
  }

  [[nodiscard]] std::optional<Instant> next_turn() const {
    std::optional<Instant> first = dispatcher_.deadline();
    for (const auto& [owner, batch] : batches_) {
      const Instant due = has_backlog(owner, batch) ? batch.began + longest_batching_with_backlog : Instant();
      first = std::min(due, first.value_or(due));
    }
    return first;
  }

  /// Each batch wakes other threads, so it grows for as long as that holds nothing up: while its owner has a backlog
  /// of requests, or for a shorter time while sockets are ready and more responses are on their way.
  void hand_over(bool were_sockets_ready) {
    const Instant now = Clock::now();
    for (auto entry = batches_.begin(); entry != batches_.end();) {
      const auto& [owner, batch] = *entry;
      const bool grows = has_backlog(owner, batch)
                             ? now < batch.began + longest_batching_with_backlog
                             : were_sockets_ready && batch.responses.size() < dispatcher_.in_flight() &&
                                   now < batch.began + longest_batching;
      if (grows) {
        ++entry;
      } else {
        auto due = batches_.extract(entry++);
        listener_.responses(due.key(), std::move(due.mapped().responses));
      }
    }
  }

  [[nodiscard]] bool has_backlog(Owner owner, const Batch& batch) const {
    return dispatcher_.waiting(owner) > batch.responses.size();
  }

  void obey(Order order) {
    const Instant now = Clock::now();
    if (order.consumed > 0) return credit_.consumed(order.owner, order.consumed);
    if (!order.policy) {
      owners_.erase(order.owner);
      credit_.consumed(order.owner, std::numeric_limits<std::uint64_t>::max());
      gate_.cancel(order.owner);
      logins_.cancel(order.owner);
      dispatcher_.cancel(order.owner, now);
      batches_.erase(order.owner);
      return;
    }
    owners_.insert(order.owner);
    const Result<> credentials = check_credentials(*order.policy);
    RobotsGate::Released released;
    released.to_fetch.reserve(order.requests.size());
    for (Request& request : order.requests) {
      auto located = order.policy->scope.locate(request.url);
      Ticket ticket{.owner = order.owner, .policy = order.policy, .request = std::move(request)};
      if (!located || !credentials) {
        std::string why =
            credentials ? "its host is not among those that the query may contact" : credentials.error().message;
        deliver({std::move(ticket), unanswered(Outcome::refused, std::move(why))});
        continue;
      }
      ticket.located = std::move(*located);
      if (ticket.request.obey_robots) {
        gate_.admit(std::move(ticket), now, released);
      } else {
        released.to_fetch.push_back(std::move(ticket));
      }
    }
    pass_on(std::move(released), now);
  }

  /// Sorts the dispatcher's responses. Returns true if one may have set requests free: a robots.txt, a token or a 401.
  bool collect() {
    const Instant now = Clock::now();
    bool learned = false;
    RobotsGate::Released released;
    LoginGate::Released reviewed;
    std::vector<std::pair<Owner, std::size_t>> bodies;
    std::vector<Settled> taken = dispatcher_.take_settled();
    reviewed.finished.reserve(taken.size());
    bodies.reserve(taken.size());
    for (Settled& settled : taken) {
      bodies.emplace_back(settled.ticket.owner, settled.response.body.size());
      if (settled.ticket.for_robots) {
        gate_.learn(std::move(settled), now, released);
        learned = true;
      } else {
        logins_.review(std::move(settled), now, reviewed);
      }
    }
    learned = learned || !reviewed.to_fetch.empty();
    pass_on(std::move(reviewed), now);
    pass_on(std::move(released), now);
    // `deliver` has held those again that no gate has kept.
    for (const auto& [owner, bytes] : bodies) credit_.consumed(owner, bytes);
    return learned;
  }

  void pass_on(RobotsGate::Released released, Instant now) {
    LoginGate::Released admitted;
    admitted.to_fetch.reserve(released.to_fetch.size());
    for (Ticket& ticket : released.to_fetch) logins_.admit(std::move(ticket), now, admitted);
    pass_on(std::move(admitted), now);
    for (Settled& settled : released.stopped) deliver(std::move(settled));
  }

  void pass_on(LoginGate::Released released, Instant now) {
    for (Ticket& ticket : released.to_fetch) dispatcher_.admit(std::move(ticket), now);
    for (Settled& settled : released.finished) deliver(std::move(settled));
  }

  void deliver(Settled&& settled) {
    settled.response.id = settled.ticket.request.id;
    settled.response.requests = settled.ticket.requests;
    const bool host_failed =
        settled.response.outcome == Outcome::failed || settled.response.outcome == Outcome::timed_out;
    settled.response.host = settled.ticket.requests > 0 || host_failed ? authority_of(settled.ticket.located) : "";
    if (settled.ticket.policy->body_room != 0) credit_.hold(settled.ticket.owner, settled.response.body.size());
    batches_[settled.ticket.owner].responses.push_back(std::move(settled.response));
  }

  Listener listener_;
  Poller poller_;
  RobotsGate gate_;
  LoginGate logins_;
  BodyCredit credit_;
  Dispatcher dispatcher_;
  std::set<Owner> owners_;  ///< Those that have submitted, and have not cancelled.
  std::map<Owner, Batch> batches_;

  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;  ///< For the two below.
  std::vector<Order> orders_;
  std::thread thread_;  ///< Started by the first request.
};

}  // namespace

Result<std::unique_ptr<Fetcher>> Fetcher::start(const Settings& settings, Listener listener,
                                                std::shared_ptr<MemoryCache> memory_cache) {
  const Result<> usable = settings.check().and_then([&] { return make_cache_folder(settings.cache_folder); });
  if (!usable) return failure(usable.error());
  if (!memory_cache) memory_cache = std::make_shared<MemoryCache>(settings.memory_cache_size);
  auto fetcher = std::make_unique<ThreadedFetcher>(settings, connecting_for(settings), std::move(memory_cache),
                                                   std::move(listener));
  if (!fetcher->usable()) return failure("cannot start fetching: too many files are open");
  return fetcher;
}

}  // namespace wend::web
