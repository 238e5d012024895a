// The only file that includes Beast, which is slow to compile.
#include "server/http/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/beast/http/basic_parser.hpp>
#include <boost/beast/http/status.hpp>
#include <boost/beast/http/verb.hpp>

#include "base/ascii.hpp"

namespace wend::server::http {

namespace beast = boost::beast;

class Parser::Beast final : public beast::http::basic_parser<true> {
 public:
  Request request;

 private:
  using Text = beast::string_view;
  using Code = beast::error_code;

  void on_request_impl(beast::http::verb /*verb*/, Text method, Text target, int version, Code& /*error*/) override {
    request.method = method;
    request.is_1_1 = version >= 11;
    std::string_view path = target.substr(0, target.find('?'));
    if (path.size() < target.size()) request.query = target.substr(path.size() + 1);
    if (const std::size_t scheme_end = path.find("://"); !path.starts_with('/') && scheme_end != Text::npos) {
      path.remove_prefix(scheme_end + 3);
      authority_ = path.substr(0, path.find('/'));
      path.remove_prefix(authority_.size());
    }
    request.path = path.empty() ? "/" : path;
  }

  void on_field_impl(beast::http::field /*known*/, Text name, Text value, Code& /*error*/) override {
    if (!is_header_done()) request.fields.push_back({ascii::to_lower(name), std::string(value)});
  }

  void on_header_impl(Code& error) override {
    request.keep_alive = request.is_1_1 && keep_alive();
    const auto hosts = std::ranges::count(request.fields, "host", &Field::name);
    if (hosts > 1 || (hosts == 0 && request.is_1_1)) error = beast::http::error::bad_field;
    if (!chunked() && !request.field("transfer-encoding").empty()) error = beast::http::error::bad_transfer_encoding;
    // A target in absolute form overrules Host (RFC 9112, section 3.2.2).
    for (Field& field : request.fields) {
      if (field.name == "host" && !authority_.empty()) field.value = authority_;
    }
  }

  std::size_t on_body_impl(Text body, Code& /*error*/) override {
    request.body += body;
    return body.size();
  }

  std::size_t on_chunk_body_impl(std::uint64_t /*remaining*/, Text body, Code& error) override {
    return on_body_impl(body, error);
  }

  void on_response_impl(int /*status*/, Text /*reason*/, int /*version*/, Code& /*error*/) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>& /*length*/, Code& /*error*/) override {}
  void on_chunk_header_impl(std::uint64_t /*size*/, Text /*extensions*/, Code& /*error*/) override {}
  void on_finish_impl(Code& /*error*/) override {}

  std::string authority_;
};

Parser::Parser(std::uint64_t max_body_size) : beast_(std::make_unique<Beast>()), max_body_size_(max_body_size) {
  // The header's size is checked in `parse`: Beast counts the request line and the fields apart.
  beast_->header_limit(UINT32_MAX);
  beast_->body_limit(max_body_size);
}

Parser::~Parser() = default;

Request& Parser::request() { return beast_->request; }

std::size_t Parser::bytes() const { return header_size_ + beast_->request.body.size(); }

tl::expected<Parser::Stage, Response> Parser::parse(std::string& input) {
  const auto refuse = [](Status status, std::string_view why) { return tl::unexpected(Response::text(status, why)); };
  if (!beast_->got_some()) input.erase(0, input.find_first_not_of("\r\n"));
  while (!beast_->is_done()) {
    const bool in_header = !beast_->is_header_done();
    // In a body too, only a chunk's header or the trailer is ever left waiting.
    const std::size_t room = max_header_size - (in_header ? header_size_ : 0);
    if (input.empty()) return Stage::needs_more;

    beast::error_code error;
    const std::size_t offered = std::min(input.size(), room);
    const std::size_t used = beast_->put(boost::asio::const_buffer(input.data(), offered), error);
    input.erase(0, used);
    if (in_header) header_size_ += used;

    if (error == beast::http::error::need_more) {
      if (used > 0) continue;
      if (offered < room) return Stage::needs_more;
      const bool in_first_line = request().method.empty() && input.find('\n') >= room;
      return refuse(in_first_line ? Status::uri_too_long : Status::header_too_large,
                    fmt::format("the URL and the header may have {} bytes; POST a longer query", max_header_size));
    }
    if (error == beast::http::error::body_limit) {
      return refuse(Status::content_too_large, fmt::format("a body may have {} bytes", max_body_size_));
    }
    if (error) return refuse(Status::bad_request, "this is no valid HTTP request: " + error.message());
    if (!in_header || !beast_->is_header_done()) continue;
    if (beast::http::string_to_verb(request().method) == beast::http::verb::unknown) {
      return refuse(Status::not_implemented, "this is no method of HTTP");
    }
    if (beast_->chunked() && ascii::to_lower(request().field("transfer-encoding")) != "chunked") {
      return refuse(Status::not_implemented, "the only transfer coding is chunked");
    }
    return Stage::header_read;
  }
  return Stage::done;
}

std::string_view reason_of(Status status) {
  return beast::http::obsolete_reason(beast::http::int_to_status(static_cast<unsigned>(status)));
}

}  // namespace wend::server::http
