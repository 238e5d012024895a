#pragma once

#include <boost/json/error.hpp>
#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/jsonld/json.hpp"

namespace wend::rdf::jsonld {

/// Makes values from the events of Boost's parser, which dictates the names of the handlers.
class JsonBuilder {
 public:
  using Code = boost::json::error_code;
  static constexpr std::size_t max_array_size = SIZE_MAX;
  static constexpr std::size_t max_object_size = SIZE_MAX;
  static constexpr std::size_t max_string_size = SIZE_MAX;
  static constexpr std::size_t max_key_size = SIZE_MAX;

  /// `unescaped` gets the strings that differ from their spelling in `text`.
  JsonBuilder(std::string_view text, std::size_t max_values, std::forward_list<std::string>& unescaped)
      : text_(text), values_left_(max_values), unescaped_(unescaped), place_(text.data()) {}

  static bool on_document_begin(Code&) { return true; }
  static bool on_document_end(Code&) { return true; }
  static bool on_comment_part(std::string_view, Code&) { return true; }
  static bool on_comment(std::string_view, Code&) { return true; }
  bool on_array_begin(Code& code) { return open(Json::Kind::array, code); }
  bool on_object_begin(Code& code) { return open(Json::Kind::object, code); }
  bool on_array_end(std::size_t, Code&) { return close(); }
  bool on_object_end(std::size_t, Code&) { return close(); }
  bool on_key_part(std::string_view part, std::size_t, Code&) { return gather(part); }
  bool on_string_part(std::string_view part, std::size_t, Code&) { return gather(part); }
  bool on_number_part(std::string_view part, Code&) { return gather(part); }
  bool on_key(std::string_view last, std::size_t, Code&);
  bool on_string(std::string_view last, std::size_t, Code& code) { return add(Json::Kind::string, whole(last), code); }
  bool on_int64(std::int64_t, std::string_view last, Code& code) { return add(Json::Kind::number, whole(last), code); }
  bool on_uint64(std::uint64_t, std::string_view last, Code& code) {
    return add(Json::Kind::number, whole(last), code);
  }
  bool on_double(double, std::string_view last, Code& code) { return add(Json::Kind::number, whole(last), code); }
  bool on_bool(bool value, Code& code) { return add(Json::Kind::boolean, value ? "true" : "false", code); }
  bool on_null(Code& code) { return add(Json::Kind::null, "null", code); }

  /// The member or item in hand is lost. `was_added` says that it looked whole, and so was added already.
  void lose_current(bool was_added);
  /// The text that brings a new parser into the containers that are open. Its events are ignored.
  std::string reopening();

  [[nodiscard]] bool is_inside() const { return !open_.empty(); }
  [[nodiscard]] bool is_full() const { return is_full_; }
  /// Takes what is still open as cut short.
  Json finish();

 private:
  struct Container {
    Json value;
    bool is_in_doubt = false;  ///< A fault has cost it a member that may be a keyword.
  };

  bool gather(std::string_view part);
  std::string_view whole(std::string_view last);
  bool count(Code& code);
  bool open(Json::Kind kind, Code& code);
  bool add(Json::Kind kind, std::string_view text, Code& code);
  bool close();
  void attach(Json value);
  void lose(std::string_view key);

  std::string_view text_;
  std::size_t values_left_;
  bool is_full_ = false;
  std::forward_list<std::string>& unescaped_;
  const char* place_;
  Json root_;
  std::vector<Container> open_;
  std::size_t reopening_ = 0;
  std::string_view key_;
  std::string parts_;
};

}  // namespace wend::rdf::jsonld
