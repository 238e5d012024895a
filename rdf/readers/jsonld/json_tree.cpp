#include "rdf/readers/jsonld/json_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/json/basic_parser_impl.hpp>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "rdf/readers/document.hpp"
#include "rdf/readers/jsonld/json_builder.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::jsonld {
namespace {

/// Walks through JSON, broken or not, and knows where the strings and the comments are.
class StringTracker {
 public:
  StringTracker(std::string_view text, std::size_t start) : text_(text), position_(start) {}

  [[nodiscard]] bool at_end() const { return position_ >= text_.size(); }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] char current() const { return text_[position_]; }
  [[nodiscard]] bool in_string() const { return in_string_; }

  /// 0 if no comment starts here.
  [[nodiscard]] std::size_t comment_size() const {
    if (in_string_ || current() != '/') return 0;
    const std::string_view rest = text_.substr(position_);
    if (rest.starts_with("//")) return std::min(rest.find('\n'), rest.size());
    return rest.starts_with("/*") ? std::min(rest.find("*/", 2), rest.size() - 2) + 2 : 0;
  }

  void step() {
    if (current() == '"') in_string_ = !in_string_;
    position_ += in_string_ && current() == '\\' ? 2 : std::max<std::size_t>(comment_size(), 1);
  }

 private:
  std::string_view text_;
  std::size_t position_;
  bool in_string_ = false;
};

boost::json::parse_options options_for(bool lenient) {
  boost::json::parse_options options;
  options.max_depth = limits::nesting;
  options.allow_trailing_commas = lenient;
  return options;
}

class JsonParser {
 public:
  JsonParser(std::string_view text, bool lenient, std::forward_list<std::string>& unescaped)
      : text_(text),
        lenient_(lenient),
        parser_(options_for(lenient), text, lenient ? limits::json_values : SIZE_MAX, unescaped) {}

  Json parse(std::vector<JsonTree::Fault>& faults) {
    JsonBuilder& builder = parser_.handler();
    for (std::size_t start = 0; !read_from(start);) {
      const bool is_one_too_many = faults.size() == limits::recoveries;
      faults.push_back({text_.data() + fed_, is_one_too_many ? too_many_errors() : complaint(),
                        is_one_too_many || builder.is_full()});
      const std::size_t next = skip_bad_part(start);
      if (!lenient_ || !builder.is_inside() || faults.back().loses_the_rest || next == start || next == text_.size())
        break;
      start = next;
      parser_.reset();
      feed(builder.reopening(), true);
    }
    return builder.finish();
  }

 private:
  static constexpr std::size_t piece_size = 16384;

  std::size_t feed(std::string_view piece, bool more) {
    if (parser_.done()) return std::min(piece.find_first_not_of(ascii::spaces), piece.size());
    return std::min(parser_.write_some(more, piece.data(), piece.size(), code_), piece.size());
  }

  /// The parser takes no raw line break or tab in a string, so it gets an escape in place of each. It gets a
  /// space in place of a comment, since with comments allowed it loses its place at a stray slash.
  bool read_from(std::size_t start) {
    fed_ = start;
    for (StringTracker at(text_, start); lenient_ && !at.at_end(); at.step()) {
      const char c = at.current();
      const bool is_raw = at.in_string() && c != ' ' && ascii::is_space(c);
      const std::size_t replaced = is_raw ? 1 : at.comment_size();
      // Feeding in pieces keeps the tracker from running far past a fault.
      if (replaced == 0 && (at.in_string() || c != ',' || at.position() - fed_ < piece_size)) continue;
      fed_ += feed(text_.substr(fed_, at.position() - fed_), true);
      if (code_ || fed_ < at.position()) return false;
      if (replaced == 0) continue;
      feed(c == '/' ? " " : c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t", true);
      if (code_) return false;
      fed_ += replaced;
    }
    fed_ += feed(text_.substr(fed_), false);
    return !code_ && fed_ == text_.size();
  }

  [[nodiscard]] std::string complaint() const {
    if (parser_.handler().is_full()) return fmt::format("more JSON values than the limit of {}", limits::json_values);
    if (code_ == boost::json::error::too_deep) return too_deep();
    return "invalid JSON: " + (code_ ? code_.message() : "text after the end") + ", found " + found();
  }

  /// The word or mark at which the parser stopped.
  [[nodiscard]] std::string found() const {
    const std::string_view rest = text_.substr(fed_);
    if (rest.empty()) return "the end of the text";
    if (rest.front() == '\n' || rest.front() == '\r') return "a line break";
    constexpr std::string_view delimiters = " \t\r\n,:[]{}\"";
    if (is_one_of(rest.front(), delimiters)) return fmt::format("'{}'", printable(rest.substr(0, 1)));
    const std::size_t start = text_.substr(0, fed_).find_last_of(delimiters) + 1;
    return quote(text_.substr(start, text_.find_first_of(delimiters, fed_) - start));
  }

  /// Where the member or item after the one with the fault starts, or else where their container ends.
  std::size_t skip_bad_part(std::size_t start) {
    StringTracker at(text_, start);
    while (!at.at_end() && at.position() < fed_) at.step();
    const std::string_view before = ascii::trim(text_.substr(0, fed_));
    const bool follows_value = !at.in_string() && !before.empty() && !is_one_of(before.back(), ",:[{");
    const bool lacks_comma = follows_value && !at.at_end() && is_one_of(at.current(), "\"{[") &&
                             (ascii::is_space(text_[fed_ - 1]) || before.back() == '}');
    if (lacks_comma) return fed_;
    parser_.handler().lose_current(follows_value);
    for (std::size_t depth = 0; !at.at_end(); at.step()) {
      if (at.in_string()) continue;
      if (at.current() == ',' && depth == 0) return at.position() + 1;
      if (is_one_of(at.current(), "[{")) ++depth;
      if (is_one_of(at.current(), "]}") && depth-- == 0) return at.position();
    }
    return text_.size();
  }

  static bool is_one_of(char c, std::string_view marks) { return marks.find(c) != std::string_view::npos; }

  std::string_view text_;
  bool lenient_;
  boost::json::basic_parser<JsonBuilder> parser_;
  boost::json::error_code code_;
  std::size_t fed_ = 0;  ///< How much of the text the parser has taken.
};

}  // namespace

JsonTree::JsonTree(std::string_view text, bool lenient) {
  root_ = JsonParser(text, lenient, unescaped_).parse(faults_);
}

}  // namespace wend::rdf::jsonld
