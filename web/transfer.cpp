#include "web/transfer.hpp"

#include <netdb.h>
#include <sys/socket.h>

#include <cmath>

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

Fault fault_of(CURLcode code) {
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

Transfer::Transfer(const Connecting& connecting) : connecting_(connecting), easy_(curl_easy_init()) {
  set(CURLOPT_PRIVATE, this);
  set(CURLOPT_ERRORBUFFER, error_.data());
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_QUICK_EXIT, 1L);  // Or an abort would wait for a name look-up.
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_USERAGENT, connecting.user_agent.c_str());
  set(CURLOPT_ACCEPT_ENCODING, ContentDecoder::accepted);
  set(CURLOPT_HTTP_CONTENT_DECODING, 0L);
  set(CURLOPT_CONNECTTIMEOUT_MS, whole_milliseconds(connecting.connect_timeout));
  set(CURLOPT_NOPROXY, "");
  set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  set_certificates();

  set(CURLOPT_HEADERDATA, &reader_);
  set(
      CURLOPT_HEADERFUNCTION, +[](char* bytes, std::size_t, std::size_t size, void* reader) -> std::size_t {
        return static_cast<ReplyReader*>(reader)->add_header_line({bytes, size}) ? size : CURL_WRITEFUNC_ERROR;
      });
  set(CURLOPT_WRITEDATA, &reader_);
  set(
      CURLOPT_WRITEFUNCTION, +[](char* bytes, std::size_t, std::size_t size, void* reader) -> std::size_t {
        return static_cast<ReplyReader*>(reader)->add_body({bytes, size}) ? size : CURL_WRITEFUNC_ERROR;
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

void Transfer::prepare(Call call) {
  call_ = std::move(call);
  curl_slist* lines = nullptr;
  for (const std::string& line : call_.header_lines) lines = curl_slist_append(lines, line.c_str());
  headers_.reset(lines);
  set(CURLOPT_HTTPHEADER, lines);
  set(CURLOPT_URL, call_.url.c_str());
  set(CURLOPT_TIMEOUT_MS, whole_milliseconds(call_.timeout));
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
  address_.clear();
  refused_address_.clear();
  begin_pass(proxy_.empty() ? Route::direct : connecting_.guard.active() ? Route::resolving : Route::proxied);
}

void Transfer::begin_pass(Route route) {
  route_ = route;
  reader_ = ReplyReader(call_.body);
  set(CURLOPT_PROXY, route == Route::proxied ? proxy_.c_str() : "");
}

/// libcurl then asks the proxy for a tunnel. A URL that spells the address out needs none.
void Transfer::pin_to_address() {
  if (address_ == host_of(call_.url)) return;
  const std::string host = address_.find(':') == std::string::npos ? address_ : "[" + address_ + "]";
  pinned_.reset(curl_slist_append(nullptr, ("::" + host + ":").c_str()));
  set(CURLOPT_CONNECT_TO, pinned_.get());
}

curl_socket_t Transfer::open_socket(const curl_sockaddr& peer) {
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
  return socket(peer.family, peer.socktype | SOCK_CLOEXEC, peer.protocol);
}

std::optional<Reply> Transfer::conclude(CURLcode code) {
  if (route_ == Route::resolving && !address_.empty()) {
    pin_to_address();
    begin_pass(Route::proxied);
    return std::nullopt;
  }
  Reply reply = reader_.finish();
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
  // libcurl has no other code for a line past CURL_MAX_HTTP_HEADER.
  if (code == CURLE_OUT_OF_MEMORY && reply.response.status != 0 && reply.response.body.empty()) {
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
}

}  // namespace wend::web
