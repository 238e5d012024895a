#include "web/endpoint/error_message.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"

namespace wend::web {
namespace {

constexpr std::size_t longest_message = 300;  ///< In characters.

std::string first_match(const std::string& text, const RE2& expression) {
  std::string found;
  RE2::PartialMatch({text.data(), text.size()}, expression, &found);
  return found;
}

/// QLever's member is `exception`. The body may be cut, so it is not parsed as a whole.
std::string message_in_json(const std::string& body) {
  for (const std::string name : {"exception", "detailedMessage", "message", "detail", "error"}) {
    std::string text = first_match(body, RE2('"' + name + R"re("\s*:\s*"((?:[^"\\]|\\.)+))re", RE2::Latin1));
    if (text.empty()) continue;
    static const RE2 white_space(R"(\\[nrt])", RE2::Latin1);
    static const RE2 escape(R"(\\(["\\/]))", RE2::Latin1);
    RE2::GlobalReplace(&text, white_space, " ");
    RE2::GlobalReplace(&text, escape, R"(\1)");
    return text;
  }
  return "";
}

/// Jetty and Tomcat put the cause after the word "Message"; other pages have it in their title at best.
std::string message_in_html(const std::string& body) {
  static const RE2 message(R"((?i)>Message:?</\w+>\s*(?:<\w+>)?([^<]+))", RE2::Latin1);
  static const RE2 preformatted(R"((?i)<pre[^>]*>\s*([^<\r\n]+))", RE2::Latin1);
  static const RE2 title(R"((?i)<title[^>]*>([^<]+))", RE2::Latin1);
  for (const RE2* place : {&message, &preformatted, &title}) {
    if (std::string text = first_match(body, *place); !text.empty()) return text;
  }
  return "";
}

/// Blazegraph echoes the query, and then prints a Java stack trace, whose last cause is the first that happened.
std::string message_in_text(const std::string& body) {
  static const RE2 last_cause(R"((?s).*\nCaused by: ([^\r\n]+))", RE2::Latin1);
  static const RE2 exception(R"(\n((?:\w+\.)+\w*(?:Exception|Error)\b[^\r\n]*))", RE2::Latin1);
  static const RE2 first_line(R"(\s*([^\r\n]+))", RE2::Latin1);
  if (body.starts_with("SPARQL-QUERY:")) {
    const std::string cause = first_match(body, last_cause);
    return cause.empty() ? first_match(body, exception) : cause;
  }
  return first_match(body, first_line);
}

}  // namespace

std::string error_message_of(const Response& response) {
  const std::string_view start = ascii::trim(response.body);
  const std::string bytes = start.starts_with('{')   ? message_in_json(response.body)
                            : start.starts_with('<') ? message_in_html(response.body)
                                                     : message_in_text(response.body);
  const auto text = decode_text(ascii::trim(bytes));
  if (!text) return "";
  const std::size_t rest = skip_characters(*text, longest_message).size();
  return printable(std::string_view(*text).substr(0, text->size() - rest)) + (rest > 0 ? "..." : "");
}

bool tells_of_time_out(const Response& response) {
  if (response.status == 504) return true;
  if (response.status != 429 && response.status < 500) return false;
  const std::string message = ascii::to_lower(error_message_of(response));
  constexpr std::array signs{"timed out", "timeout", "time-out", "time limit", "took too long"};
  return std::ranges::any_of(signs, [&](const char* sign) { return message.find(sign) != std::string::npos; });
}

}  // namespace wend::web
