#include "web/transfer.hpp"

#include <netdb.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "web/ticket.hpp"

namespace wend::web {
namespace {

long whole_milliseconds(double seconds) { return static_cast<long>(std::ceil(std::min(seconds * 1000, 2e9))); }

std::string numeric_host(const curl_sockaddr& peer) {
  std::array<char, NI_MAXHOST> text{};
  getnameinfo(&peer.addr, peer.addrlen, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
  return text.data();
}

/// How libcurl reports a header line past CURL_MAX_HTTP_HEADER.
#if CURL_AT_LEAST_VERSION(8, 6, 0)
constexpr CURLcode header_too_large = CURLE_TOO_LARGE;
#else
constexpr CURLcode header_too_large = CURLE_OUT_OF_MEMORY;
#endif

Fault fault_of(CURLcode code) {
  if (code == header_too_large) return Fault::none;
  switch (code) {
    case CURLE_COULDNT_CONNECT:
    case CURLE_SSL_CONNECT_ERROR:
      return Fault::no_connection;
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_OPERATION_TIMEDOUT:
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
      return Fault::no_answer;
    case CURLE_URL_MALFORMAT:
    case CURLE_OUT_OF_MEMORY:
      return Fault::none;
    default:
      return Fault::broken;
  }
}

}  // namespace

Transfer::Transfer(const Connecting& connecting, BodyCredit& credit, std::set<Transfer*>& paused)
    : connecting_(connecting), credit_(credit), paused_(paused), easy_(curl_easy_init()) {
  set(CURLOPT_PRIVATE, this);
  set(CURLOPT_ERRORBUFFER, error_.data());
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_QUICK_EXIT, 1L);  // Or an abort would wait for a name look-up.
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_USERAGENT, connecting.user_agent.c_str());
  set(CURLOPT_HTTP_CONTENT_DECODING, 0L);
  set(CURLOPT_CONNECTTIMEOUT_MS, whole_milliseconds(connecting.connect_timeout));
  set(CURLOPT_DNS_CACHE_TIMEOUT, -1L);
  set(CURLOPT_NOPROXY, "");
  set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  set_certificates();

  set(CURLOPT_HEADERDATA, &reader_);
  set(
      CURLOPT_HEADERFUNCTION, +[](char* bytes, std::size_t, std::size_t size, void* reader) -> std::size_t {
        return static_cast<ReplyReader*>(reader)->add_header_line({bytes, size}) ? size : CURL_WRITEFUNC_ERROR;
      });
  set(CURLOPT_WRITEDATA, this);
  set(
      CURLOPT_WRITEFUNCTION, +[](char* chunk, std::size_t, std::size_t size, void* self) {
        return static_cast<Transfer*>(self)->receive({chunk, size});
      });
  set(CURLOPT_OPENSOCKETDATA, this);
  set(
      CURLOPT_OPENSOCKETFUNCTION,
      +[](void* self, curlsocktype, curl_sockaddr* peer) { return static_cast<Transfer*>(self)->open_socket(*peer); });
  // Called for each request that really leaves, which includes those that libcurl repeats on a stale connection.
  set(CURLOPT_PREREQDATA, this);
  set(
      CURLOPT_PREREQFUNCTION, +[](void* self, char* peer, char*, int, int) -> int {
        auto& transfer = *static_cast<Transfer*>(self);
        ++transfer.requests_;
        if (transfer.route_ == Route::direct) transfer.address_ = peer;
        return CURL_PREREQFUNC_OK;
      });
}

void Transfer::set_certificates() {
  if (!connecting_.ca_file.empty()) {
    set(CURLOPT_CAINFO, connecting_.ca_file.c_str());
    set(CURLOPT_PROXY_CAINFO, connecting_.ca_file.c_str());
  } else if (curl_version_info(CURLVERSION_NOW)->cainfo == nullptr) {
    return;
  }
  // With a file and no folder, libcurl parses the certificates once and not for every connection.
  set(CURLOPT_CAPATH, nullptr);
  set(CURLOPT_PROXY_CAPATH, nullptr);
}

void Transfer::prepare(Call&& call, const std::shared_ptr<NameCache>& names) {
  call_ = std::move(call);
  static_cast<Claim&>(*this) = {.owner = call_.owner, .room = call_.body_room, .max_size = call_.body.max_size};
  credit_.open(*this);
  if (names_ != names) {
    set(CURLOPT_SHARE, names->handle());
    names_ = names;
  }
  // libcurl only reads the list, so its nodes can point into the call.
  headers_.resize(call_.header_lines.size());
  curl_slist* first = nullptr;
  for (std::size_t i = headers_.size(); i-- > 0;) first = &(headers_[i] = {call_.header_lines[i].data(), first});
  set(CURLOPT_HTTPHEADER, first);
  set(CURLOPT_FORBID_REUSE, call_.closes ? 1L : 0L);
  set(CURLOPT_URL, call_.url.c_str());
  // A URL that it is given as text alone, libcurl parses and then prints again, slowly.
  const bool is_parsed = url_ && curl_url_set(url_.get(), CURLUPART_URL, call_.url.c_str(), 0) == CURLUE_OK;
  set(CURLOPT_CURLU, is_parsed ? url_.get() : nullptr);
  // Wait to learn whether a connection that is being made speaks HTTP/2, and can be shared.
  set(CURLOPT_PIPEWAIT, call_.url.starts_with("https:") ? 1L : 0L);
  if (call_.form.empty()) {
    set(CURLOPT_HTTPGET, 1L);
  } else {
    set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(call_.form.size()));
    set(CURLOPT_POSTFIELDS, call_.form.data());
  }
  set(CURLOPT_CONNECT_TO, nullptr);

  proxy_ = connecting_.proxies.proxy_for(call_.url);
  requests_ = 0;
  lacks_descriptor_ = false;
  address_.clear();
  refused_address_.clear();
  begin_pass(proxy_.empty() ? Route::direct : connecting_.guard.active() ? Route::resolving : Route::proxied);
}

void Transfer::begin_pass(Route route) {
  route_ = route;
  reader_ = ReplyReader(call_.body);
  state_ = State::running;
  has_waited_ = false;
  taken_ = bytes_at_turn_ = 0;
  deadline_ = Clock::now() + std::chrono::milliseconds(whole_milliseconds(call_.timeout));
  set(CURLOPT_TIMEOUT_MS, whole_milliseconds(call_.timeout));
  set(CURLOPT_PROXY, route == Route::proxied ? proxy_.c_str() : "");
}

/// libcurl then asks the proxy for a tunnel. A URL that spells the address out needs none.
void Transfer::pin_to_address() {
  if (address_ == host_of(call_.url)) return;
  const std::string host = address_.find(':') == std::string::npos ? address_ : "[" + address_ + "]";
  pinned_.reset(curl_slist_append(nullptr, ("::" + host + ":").c_str()));
  set(CURLOPT_CONNECT_TO, pinned_.get());
}

std::size_t Transfer::receive(std::string_view chunk) {
  // A kilobyte may expand to megabytes.
  constexpr std::size_t compressed_piece = 1024;
  constexpr std::size_t decompressed_turn = std::size_t{128} << 10U;
  std::size_t at = std::min(taken_, chunk.size());
  taken_ -= at;
  while (at < chunk.size()) {
    if (bytes >= limits::small_body_bytes && !is_multiplexed()) {
      if (!credit_.may_grow(*this)) return pause(State::waiting, at);
      if (reader_.decompresses() && bytes > bytes_at_turn_ + decompressed_turn) return pause(State::yielding, at);
    } else if (bytes >= limits::small_multiplexed_body_bytes && !credit_.may_grow(*this)) {
      state_ = State::set_aside;
      return CURL_WRITEFUNC_ERROR;
    }
    const std::string_view piece = chunk.substr(at, reader_.decompresses() ? compressed_piece : chunk.size());
    at += piece.size();
    const bool goes_on = reader_.add_body(piece);
    credit_.resize(*this, reader_.bytes());
    if (!goes_on) return CURL_WRITEFUNC_ERROR;
  }
  return chunk.size();
}

std::size_t Transfer::pause(State state, std::size_t taken) {
  state_ = state;
  has_waited_ = has_waited_ || state == State::waiting;
  taken_ += taken;
  paused_at_ = Clock::now();
  paused_.insert(this);
  set(CURLOPT_TIMEOUT_MS, 0L);
  return CURL_WRITEFUNC_PAUSE;
}

CURLcode Transfer::resume() {
  if (std::exchange(state_, State::running) == State::yielding) bytes_at_turn_ = bytes;
  deadline_ += Clock::now() - paused_at_;
  return curl_easy_pause(easy_.get(), CURLPAUSE_CONT);
}

void Transfer::restart() { begin_pass(route_); }

void Transfer::discard() {
  reader_.finish();
  credit_.close(*this);
}

bool Transfer::is_multiplexed() const {
  long version = 0;
  curl_easy_getinfo(easy_.get(), CURLINFO_HTTP_VERSION, &version);
  return version >= CURL_HTTP_VERSION_2_0;
}

curl_socket_t Transfer::open_socket(const curl_sockaddr& peer) {
  names_->count_connection();
  // The proxy itself is the operator's choice.
  if (route_ != Route::proxied) {
    std::string address = numeric_host(peer);
    if (!connecting_.guard.permits(address)) {
      refused_address_ = std::move(address);
      return CURL_SOCKET_BAD;
    }
    if (address_.empty()) address_ = std::move(address);
  }
  if (route_ == Route::resolving) return CURL_SOCKET_BAD;
  const int opened = socket(peer.family, peer.socktype | SOCK_CLOEXEC, peer.protocol);
  lacks_descriptor_ = opened < 0 && (errno == EMFILE || errno == ENFILE);
  return opened;
}

std::optional<Reply> Transfer::conclude(CURLcode code) {
  if (route_ == Route::resolving && !address_.empty()) {
    pin_to_address();
    begin_pass(Route::proxied);
    return std::nullopt;
  }
  // What libcurl still holds of a paused transfer is lost with its end.
  if (code == CURLE_OK && state_ != State::running) code = CURLE_PARTIAL_FILE;
  const bool broke_in_pause = has_waited_ && !needs_overdraft && !reader_.stopped() && code != CURLE_OK &&
                              code != CURLE_WRITE_ERROR && fault_of(code) == Fault::broken;
  Reply reply = reader_.finish();
  if (state_ == State::set_aside || broke_in_pause) {
    needs_overdraft = true;
    credit_.resize(*this, 0);
    state_ = State::set_aside;
    if (credit_.may_grow(*this)) restart();
    return std::nullopt;
  }
  credit_.close(*this);
  // The reader itself ends a transfer by an error in writing.
  if (code != CURLE_OK && code != CURLE_WRITE_ERROR && !reader_.stopped() && reply.response.outcome != Outcome::not_rdf)
    describe_failure(code, reply);
  reply.response.requests = requests_;
  reply.address = address_;
  return reply;
}

void Transfer::describe_failure(CURLcode code, Reply& reply) const {
  if (address_.empty() && !refused_address_.empty()) {
    reply.response = unanswered(Outcome::refused,
                                "the address " + refused_address_ + " is not public, and not in an allowed network");
    return;
  }
  if (code == header_too_large && reply.response.status != 0 && reply.response.body.empty()) {
    reply.response =
        unanswered(Outcome::failed, "one of its headers exceeds " + std::to_string(CURL_MAX_HTTP_HEADER) + " bytes");
    return;
  }
  reply.fault = fault_of(code);
  reply.response.outcome = code == CURLE_OPERATION_TIMEDOUT ? Outcome::timed_out : Outcome::failed;
  // libcurl's message about a proxy that it cannot use quotes the proxy's URL, password and all.
  const bool quotable = error_[0] != '\0' && code != CURLE_COULDNT_RESOLVE_PROXY &&
                        std::string_view(error_.data()).find('@') == std::string_view::npos;
  reply.response.error = printable(quotable ? error_.data() : curl_easy_strerror(code));
  if (lacks_descriptor_) reply.response.error = "no connection could be made: too many files are open";
}

}  // namespace wend::web
