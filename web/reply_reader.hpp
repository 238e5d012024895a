#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "web/content_decoder.hpp"
#include "web/exchange.hpp"

namespace wend::web {

/// Why no whole response came.
enum class Fault : std::uint8_t {
  none,
  no_connection,  ///< It may pass in a moment.
  no_answer,      ///< An unknown name, a bad certificate or a time-out: trying again would not help.
  broken,         ///< The connection broke, or the server made no sense.
};

/// What one attempt brought.
struct Reply {
  Response response;
  std::vector<Header> fields;  ///< Those about caching and retrying, with names in lower case.
  Fault fault = Fault::none;
  std::string address;  ///< Of the server; empty if only a proxy knows it.
};

/// What to keep of a successful response's body.
struct BodyRule {
  std::uint64_t max_size = 0;
  bool drop_if_not_rdf = false;
  bool keep_first_lines = false;  ///< Of a body that is too large, in place of failing.
};

/// Builds a reply from header lines and pieces of body, and says when it has read enough.
class ReplyReader {
 public:
  explicit ReplyReader(BodyRule rule = {}) : rule_(rule) {}

  /// Each returns false if the transfer should stop. The reply is then whole, whatever the transfer reports.
  bool add_header_line(std::string_view line);
  bool add_body(std::string_view bytes);

  [[nodiscard]] bool stopped() const { return stopped_; }
  [[nodiscard]] bool decompresses() const { return decoder_.expands(); }
  /// Of the body that it holds.
  [[nodiscard]] std::size_t bytes() const { return reply_.response.body.size(); }
  Reply finish();

 private:
  void add_field(std::string_view name, std::string_view value);
  bool add_decoded(std::string_view bytes);
  void sniff();
  bool stop_with(Response response);

  BodyRule rule_;
  ContentDecoder decoder_;
  Reply reply_;
  std::string* continued_ = nullptr;  ///< The value that a folded line would add to.
  std::size_t header_bytes_ = 0;
  std::uint64_t announced_size_ = 0, body_bytes_ = 0;
  bool in_trailer_ = false, sniffed_ = false, stopped_ = false;
};

}  // namespace wend::web
