#pragma once

#include <string_view>

#include "server/http/message.hpp"
#include "server/peer.hpp"

namespace wend::server::http {

/// Writes the response to one request, whole or as a stream, and closes the connection after it unless both sides keep
/// it alive.
class Reply {
 public:
  /// `common` goes into the header of whatever response is sent.
  Reply(Peer& peer, const Request& request, Fields common);

  void send(Response response);

  /// Sends the header, and the start of the body.
  void begin(Response response);
  void write(std::string_view piece);
  void end(const Fields& trailer);
  /// Ends a stream so that every client sees a failed transfer.
  void break_off();

  /// Whether the response has ended, and the connection can take another request.
  [[nodiscard]] bool reusable() const { return ended_ && keep_alive_; }
  [[nodiscard]] bool header_only() const { return header_only_; }
  [[nodiscard]] bool chunked() const { return chunked_; }

 private:
  void send_header(Response& response);
  void finish();

  Peer& peer_;
  Fields common_;
  bool header_only_, chunked_, keep_alive_;
  bool ended_ = false;
};

}  // namespace wend::server::http
