#include "server/http/reply.hpp"

#include <fmt/chrono.h>

#include <ctime>

namespace wend::server::http {

Reply::Reply(Peer& peer, const Request& request, Fields common)
    : peer_(peer),
      common_(std::move(common)),
      header_only_(request.method == "HEAD"),
      chunked_(request.is_1_1),
      keep_alive_(request.keep_alive) {}

void Reply::send_header(Response& response) {
  Fields& fields = response.fields;
  fields.insert(fields.end(), common_.begin(), common_.end());
  fields.push_back({"Date", fmt::format("{:%a, %d %b %Y %T} GMT", fmt::gmtime(std::time(nullptr)))});
  fields.push_back({"Cache-Control", "no-store"});
  fields.push_back({"X-Content-Type-Options", "nosniff"});
  if (!keep_alive_) fields.push_back({"Connection", "close"});
  peer_.send(fmt::format("HTTP/1.1 {} {}\r\n{}", static_cast<unsigned>(response.status), reason_of(response.status),
                         field_section(fields)));
}

void Reply::send(Response response) {
  if (response.status != Status::no_content) {
    response.fields.push_back({"Content-Length", std::to_string(response.body.size())});
  }
  send_header(response);
  if (!header_only_) peer_.send(response.body);
  finish();
}

void Reply::begin(Response response) {
  if (chunked_) response.fields.push_back({"Transfer-Encoding", "chunked"});
  send_header(response);
  write(response.body);
}

void Reply::write(std::string_view piece) {
  if (piece.empty() || header_only_) return;
  if (chunked_) peer_.send(fmt::format("{:x}\r\n", piece.size()));
  peer_.send(piece);
  if (chunked_) peer_.send("\r\n");
}

void Reply::end(const Fields& trailer) {
  if (chunked_ && !header_only_) peer_.send("0\r\n" + field_section(trailer));
  finish();
}

void Reply::break_off() {
  if (header_only_) return finish();
  // A chunked body shows that it lacks its last chunk. Any other would seem whole after an orderly close.
  if (chunked_) {
    peer_.close();
  } else {
    peer_.reset();
  }
}

void Reply::finish() {
  ended_ = true;
  if (!keep_alive_) peer_.close();
}

}  // namespace wend::server::http
