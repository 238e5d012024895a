#include "rdf/readers/jsonld/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/json/basic_parser_impl.hpp>
#include <functional>
#include <utility>

#include "rdf/ascii.hpp"
#include "rdf/readers/document.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::jsonld {
namespace {

void sort_members(std::vector<Json>& members) {
  if (std::ranges::adjacent_find(members, std::greater_equal<>(), &Json::key) == members.end()) return;
  std::ranges::reverse(members);
  std::ranges::stable_sort(members, {}, &Json::key);
  members.erase(std::ranges::unique(members, {}, &Json::key).begin(), members.end());
}

/// Whether what was read of a container is true, whatever the rest held. That is not so of a list, nor of an object
/// whose identifier, datatype or language may yet have come.
bool stands_when_cut(const Json& container) {
  if (container.is_array()) return container.key != "@list";
  return std::ranges::any_of(container.items, [](const Json& member) {
    return member.key == "@id" || member.key == "id" || member.key == "@graph";
  });
}

}  // namespace

const Json* Json::find(std::string_view name) const {
  if (!is_object()) return nullptr;
  const auto found = std::ranges::lower_bound(items, name, {}, &Json::key);
  return found != items.end() && found->key == name ? &*found : nullptr;
}

bool Json::same_as(const Json& other) const {
  const auto same_item = [](const Json& a, const Json& b) { return a.key == b.key && a.same_as(b); };
  return kind == other.kind && text == other.text && std::ranges::equal(items, other.items, same_item);
}

/// The handler of Boost's parser, which dictates the names.
class JsonTree::Builder {
 public:
  using Code = boost::json::error_code;
  using Text = boost::json::string_view;
  static constexpr std::size_t max_array_size = -1;
  static constexpr std::size_t max_object_size = -1;
  static constexpr std::size_t max_string_size = -1;
  static constexpr std::size_t max_key_size = -1;

  Builder(JsonTree& tree, std::string_view text, std::size_t max_values)
      : tree_(tree), text_(text), values_left_(max_values), place_(text.data()) {}

  static bool on_document_begin(Code&) { return true; }
  static bool on_document_end(Code&) { return true; }
  static bool on_comment_part(Text, Code&) { return true; }
  static bool on_comment(Text, Code&) { return true; }
  bool on_array_begin(Code& code) { return open(Json::Kind::array, code); }
  bool on_object_begin(Code& code) { return open(Json::Kind::object, code); }
  bool on_array_end(std::size_t, Code&) { return close(); }
  bool on_object_end(std::size_t, Code&) { return close(); }
  bool on_key_part(Text part, std::size_t, Code&) { return gather(part); }
  bool on_string_part(Text part, std::size_t, Code&) { return gather(part); }
  bool on_number_part(Text part, Code&) { return gather(part); }
  bool on_key(Text last, std::size_t, Code&) {
    key_ = whole(last);
    return true;
  }
  bool on_string(Text last, std::size_t, Code& code) { return add(Json::Kind::string, whole(last), code); }
  bool on_int64(std::int64_t, Text last, Code& code) { return add(Json::Kind::number, whole(last), code); }
  bool on_uint64(std::uint64_t, Text last, Code& code) { return add(Json::Kind::number, whole(last), code); }
  bool on_double(double, Text last, Code& code) { return add(Json::Kind::number, whole(last), code); }
  bool on_bool(bool value, Code& code) { return add(Json::Kind::boolean, value ? "true" : "false", code); }
  bool on_null(Code& code) { return add(Json::Kind::null, "null", code); }

  [[nodiscard]] bool is_full() const { return values_left_ == 0; }

  void close_what_was_cut() {
    while (!open_.empty()) {
      if (stands_when_cut(open_.back())) {
        close();
      } else {
        open_.pop_back();
      }
    }
  }

 private:
  bool gather(std::string_view part) {
    parts_ += part;
    return true;
  }

  /// Text without escapes comes in one piece of the input, which is where its place is known from.
  std::string_view whole(std::string_view last) {
    if (!parts_.empty() || !lies_in(text_, last.data())) {
      return tree_.unescaped_.emplace_front(std::exchange(parts_, {}).append(last));
    }
    place_ = last.data();
    return last;
  }

  bool count(Code& code) {
    if (is_full()) {
      code = boost::json::error::array_too_large;
      return false;
    }
    --values_left_;
    return true;
  }

  Json make(Json::Kind kind, std::string_view text) { return {kind, std::exchange(key_, {}), text, {}, place_}; }

  bool open(Json::Kind kind, Code& code) {
    open_.push_back(make(kind, {}));
    return count(code);
  }

  bool add(Json::Kind kind, std::string_view text, Code& code) {
    if (!count(code)) return false;
    attach(make(kind, text));
    return true;
  }

  bool close() {
    Json container = std::move(open_.back());
    open_.pop_back();
    if (container.is_object()) sort_members(container.items);
    attach(std::move(container));
    return true;
  }

  void attach(Json value) { (open_.empty() ? tree_.root_ : open_.back().items.emplace_back()) = std::move(value); }

  JsonTree& tree_;
  std::string_view text_;
  std::size_t values_left_;
  const char* place_;
  std::vector<Json> open_;
  std::string_view key_;
  std::string parts_;
};

JsonTree::JsonTree(std::string_view text, bool lenient) {
  boost::json::parse_options options;
  options.max_depth = limits::nesting;
  options.allow_comments = options.allow_trailing_commas = lenient;
  boost::json::basic_parser<Builder> parser(options, *this, text, lenient ? limits::json_values : std::size_t(-1));
  boost::json::error_code code;
  const auto feed = [&](std::string_view piece, bool more) {
    return parser.write_some(more, piece.data(), piece.size(), code);
  };

  // The parser takes no raw line break or tab in a string, so it gets an escape in place of each.
  std::size_t fed = 0;
  bool in_string = false;
  for (std::size_t i = 0; lenient && i < text.size() && !code && !parser.done(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      in_string = !in_string;
    } else if (in_string && text[i] != ' ' && ascii::is_space(text[i])) {
      fed += feed(text.substr(fed, i - fed), true);
      if (code || fed < i) break;
      feed(text[i] == '\n' ? "\\n" : text[i] == '\r' ? "\\r" : "\\t", true);
      ++fed;
    }
  }
  if (!code && !parser.done()) fed += feed(text.substr(fed), false);
  if (!code && ascii::trim(text.substr(fed)).empty()) return;

  std::string message = "invalid JSON: " + (code ? code.message() : "text after the end");
  if (code == boost::json::error::too_deep) message = too_deep();
  if (parser.handler().is_full()) message = fmt::format("more JSON values than the limit of {}", limits::json_values);
  fault_ = Fault{text.data() + fed, std::move(message)};
  parser.handler().close_what_was_cut();
}

}  // namespace wend::rdf::jsonld
