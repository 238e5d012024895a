#include "web/transport.hpp"

#include <algorithm>
#include <mutex>

namespace wend::web {
namespace {

CURLM* new_multi_handle() {
  static std::once_flag once;
  std::call_once(once, [] { curl_global_init(CURL_GLOBAL_DEFAULT); });
  return curl_multi_init();
}

int curl_events(std::uint32_t events) {
  // A hang-up is found by reading, after the bytes that came before it.
  return ((events & (EPOLLIN | EPOLLHUP | EPOLLERR)) != 0 ? CURL_CSELECT_IN : 0) |
         ((events & EPOLLOUT) != 0 ? CURL_CSELECT_OUT : 0);
}

}  // namespace

Transport::Transport(const Connecting& connecting, std::uint32_t max_connections, Poller& poller, BodyCredit& credit)
    : connecting_(connecting), poller_(poller), credit_(credit), multi_(new_multi_handle()) {
  curl_multi_setopt(multi_, CURLMOPT_MAXCONNECTS, static_cast<long>(max_connections));
  // So an idle connection is closed before a new one takes a descriptor.
  curl_multi_setopt(multi_, CURLMOPT_MAX_TOTAL_CONNECTIONS, static_cast<long>(max_connections) + 1);
  curl_multi_setopt(multi_, CURLMOPT_SOCKETDATA, this);
  curl_multi_setopt(
      multi_, CURLMOPT_SOCKETFUNCTION, +[](CURL*, curl_socket_t socket, int what, void* self, void*) {
        static_cast<Transport*>(self)->want(socket, what);
        return 0;
      });
  curl_multi_setopt(multi_, CURLMOPT_TIMERDATA, &deadline_);
  curl_multi_setopt(
      multi_, CURLMOPT_TIMERFUNCTION, +[](CURLM*, long milliseconds, void* deadline) {
        *static_cast<std::optional<Instant>*>(deadline) =
            milliseconds < 0 ? std::nullopt : std::optional(Clock::now() + std::chrono::milliseconds{milliseconds});
        return 0;
      });
}

Transport::~Transport() {
  for (const auto& transfer : transfers_) curl_multi_remove_handle(multi_, transfer->handle());
  curl_multi_cleanup(multi_);
}

Transfer* Transport::start(Call&& call) {
  if (spare_.empty())
    spare_.push_back(transfers_.emplace_back(std::make_unique<Transfer>(connecting_, credit_, paused_)).get());
  Transfer* const transfer = spare_.back();
  spare_.pop_back();
  if (!names_ || names_->spent(Clock::now())) names_ = std::make_shared<NameCache>();
  transfer->prepare(std::move(call), names_);
  curl_multi_add_handle(multi_, transfer->handle());
  return transfer;
}

void Transport::abort(Transfer* transfer) {
  curl_multi_remove_handle(multi_, transfer->handle());
  paused_.erase(transfer);
  transfer->discard();
  spare_.push_back(transfer);
}

std::optional<Instant> Transport::deadline() const {
  if (credit_.has_news()) return Instant();
  std::optional<Instant> first = deadline_;
  for (const Transfer* transfer : paused_) {
    if (transfer->state() == Transfer::State::yielding) return Instant();
    if (transfer->state() != Transfer::State::running) continue;
    first = std::min(transfer->deadline(), first.value_or(Instant::max()));
  }
  return first;
}

void Transport::advance(std::span<const epoll_event> events, const Receiver& receive) {
  int unused = 0;
  for (const epoll_event& event : events) {
    const int socket = event.data.fd;
    if (static_cast<std::size_t>(socket) >= watches_.size()) continue;
    watches_[socket].armed = 0;
    if (watches_[socket].wanted == 0) continue;
    curl_multi_socket_action(multi_, socket, curl_events(event.events), &unused);
    arm(socket);
  }
  if (const Instant now = Clock::now(); deadline_ && *deadline_ <= now) {
    // libcurl rounds its timers down, and does not name the same one twice. So this one stays until it names another.
    deadline_ = now + std::chrono::milliseconds{1};
    curl_multi_socket_action(multi_, CURL_SOCKET_TIMEOUT, 0, &unused);
  }

  while (const CURLMsg* message = curl_multi_info_read(multi_, &unused)) {
    const CURLcode code = message->data.result;
    Transfer* transfer = nullptr;
    curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &transfer);
    end_pass(transfer, code, receive);
  }
  resume_paused(receive);
}

void Transport::resume_paused(const Receiver& receive) {
  std::vector<Transfer*> due;
  for (BodyCredit::Claim* claim : credit_.take_woken()) due.push_back(static_cast<Transfer*>(claim));
  // One decompresses in each round, so that sockets and orders are looked at in between.
  Transfer* yielding = nullptr;
  for (auto next = paused_.begin(); next != paused_.end();) {
    Transfer* const transfer = *next++;
    if (transfer->state() == Transfer::State::running && transfer->deadline() <= Clock::now()) {
      end_pass(transfer, CURLE_OPERATION_TIMEDOUT, receive);
    } else if (transfer->state() == Transfer::State::yielding &&
               (yielding == nullptr || transfer->paused_at() < yielding->paused_at())) {
      yielding = transfer;
    }
  }
  if (yielding != nullptr) due.push_back(yielding);
  for (Transfer* transfer : due) {
    if (transfer->state() == Transfer::State::set_aside) {
      transfer->restart();
      curl_multi_add_handle(multi_, transfer->handle());
    } else if (const CURLcode code = transfer->resume(); code != CURLE_OK) {
      end_pass(transfer, code, receive);
    }
  }
}

void Transport::end_pass(Transfer* transfer, CURLcode code, const Receiver& receive) {
  curl_multi_remove_handle(multi_, transfer->handle());
  paused_.erase(transfer);
  if (auto reply = transfer->conclude(code)) {
    receive(transfer, std::move(*reply));
    spare_.push_back(transfer);
  } else if (transfer->state() != Transfer::State::set_aside) {
    curl_multi_add_handle(multi_, transfer->handle());
  }
}

void Transport::want(int socket, int what) {
  if (static_cast<std::size_t>(socket) >= watches_.size()) watches_.resize(static_cast<std::size_t>(socket) + 1);
  if (what == CURL_POLL_REMOVE) {
    watches_[socket] = {};
    return;
  }
  watches_[socket].wanted = ((what & CURL_POLL_IN) != 0 ? std::uint32_t{EPOLLIN} : 0U) |
                            ((what & CURL_POLL_OUT) != 0 ? std::uint32_t{EPOLLOUT} : 0U);
  watches_[socket].armed = 0;
  arm(socket);
}

void Transport::arm(int socket) {
  Watch& watch = watches_[socket];
  if (watch.wanted != watch.armed) poller_.watch_once(socket, watch.wanted);
  watch.armed = watch.wanted;
}

}  // namespace wend::web
