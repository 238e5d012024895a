#include "web/reply_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "base/ascii.hpp"
#include "base/memory.hpp"
#include "web/limits.hpp"
#include "web/sniff.hpp"
#include "web/ticket.hpp"

namespace wend::web {

bool ReplyReader::add_header_line(std::string_view line) {
  header_bytes_ += line.size();
  if (header_bytes_ > limits::header_bytes) {
    return stop_with(
        unanswered(Outcome::failed, "its headers exceed " + std::to_string(limits::header_bytes) + " bytes"));
  }
  const std::string_view text = ascii::trim(line);
  if (text.empty()) {
    in_trailer_ = reply_.response.status >= 200;
    continued_ = nullptr;
  } else if (line.starts_with("HTTP/") && body_bytes_ == 0) {
    // Informational responses may have come before.
    reply_ = {};
    in_trailer_ = false;
    continued_ = nullptr;
    const std::string_view code = text.substr(std::min(text.find_first_not_of(' ', text.find(' ')), text.size()));
    std::from_chars(code.data(), code.data() + code.size(), reply_.response.status);
  } else if (line.starts_with(' ') || line.starts_with('\t')) {
    if (continued_ != nullptr) continued_->append(" ").append(text);
  } else if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    add_field(text.substr(0, colon), ascii::trim(text.substr(colon + 1)));
  }
  return true;
}

void ReplyReader::add_field(std::string_view name, std::string_view value) {
  static constexpr std::array<std::string_view, 8> kept{"age",     "cache-control", "date",        "etag",
                                                        "expires", "last-modified", "retry-after", "vary"};
  static constexpr std::array<std::string_view, 6> passed_on{
      "link", "www-authenticate", "dpop-nonce", "x-sparql-maxrows", "x-sql-state", "wend-complete"};
  const std::string lower = ascii::to_lower(name);
  const std::string_view key = lower;
  continued_ = nullptr;
  // RFC 9110, section 6.5.1: only a field that is defined for the trailer counts there.
  if (in_trailer_ && key != "wend-complete") return;
  if (key == "content-type") {
    continued_ = &reply_.response.content_type;
  } else if (key == "content-encoding") {
    decoder_.expect(value);
  } else if (key == "content-length") {
    std::from_chars(value.data(), value.data() + value.size(), announced_size_);
  } else if (key == "location") {
    continued_ = &reply_.response.location;
  } else if (std::ranges::find(passed_on, key) != passed_on.end() ||
             (key == "server" && value.starts_with("Virtuoso/"))) {
    continued_ = &reply_.response.headers.emplace_back(Header{lower}).value;
  } else if (std::ranges::find(kept, key) != kept.end()) {
    continued_ = &reply_.fields.emplace_back(Header{lower}).value;
  }
  if (continued_ != nullptr) *continued_ = value;
}

bool ReplyReader::add_body(std::string_view bytes) {
  return decoder_.feed(bytes, [this](std::string_view piece) { return add_decoded(piece); });
}

bool ReplyReader::add_decoded(std::string_view bytes) {
  Response& response = reply_.response;
  body_bytes_ += bytes.size();
  try {
    const memory::Scope scope(memory::Scope::refusable);
    if (response.outcome == Outcome::answered) response.body += bytes;
  } catch (const std::bad_alloc&) {
    return stop_with(without_memory());
  }
  if (body_bytes_ >= sniffed_bytes) sniff();

  if (response.outcome == Outcome::not_rdf || response.status / 100 != 2) {
    stopped_ = body_bytes_ > limits::unwanted_body_bytes;
  } else if (rule_.keep_first_lines) {
    stopped_ = body_bytes_ > rule_.max_size;
    if (stopped_) response.body.resize(response.body.find_last_of("\r\n", rule_.max_size) + 1);
  } else if (sniffed_ && std::max(body_bytes_, announced_size_) > rule_.max_size) {
    stop_with(oversized(rule_.max_size));
  }
  return !stopped_;
}

Reply ReplyReader::finish() {
  const auto fault =
      stopped_ ? std::nullopt : decoder_.finish([this](std::string_view rest) { return add_decoded(rest); });
  sniff();
  Response& response = reply_.response;
  if (response.outcome == Outcome::answered && response.status / 100 == 2) {
    if (fault) response.error = fault->message;
    if (response.status == 202) response.error = "the server has put its answer off (HTTP status 202)";
    if (response.status == 206) response.error = "the server has sent only a part (HTTP status 206)";
    if (!response.error.empty()) response.outcome = Outcome::failed;
  }
  return std::move(reply_);
}

void ReplyReader::sniff() {
  if (std::exchange(sniffed_, true)) return;
  Response& response = reply_.response;
  if (rule_.drop_if_not_rdf && response.status / 100 == 2 && is_plainly_not_rdf(response.content_type, response.body)) {
    response.outcome = Outcome::not_rdf;
    std::string().swap(response.body);
  }
}

bool ReplyReader::stop_with(Response response) {
  response.status = reply_.response.status;
  std::string().swap(reply_.response.body);
  reply_ = {.response = std::move(response)};
  stopped_ = true;
  return false;
}

}  // namespace wend::web
