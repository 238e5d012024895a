#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace wend::rdf::jsonld {

/// A JSON value. Unlike Boost's own, it knows where it was written, and keeps the digits of a number.
struct Json {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::string_view key;     ///< If it is a member of an object.
  std::string_view text;    ///< The characters of a string, or the spelling of another scalar.
  std::vector<Json> items;  ///< The members of an object are sorted by key, and of two with one key the last is kept.
  const char* place = nullptr;  ///< At or shortly before the value, in the text that was parsed.

  [[nodiscard]] bool is_null() const { return kind == Kind::null; }
  [[nodiscard]] bool is_boolean() const { return kind == Kind::boolean; }
  [[nodiscard]] bool is_number() const { return kind == Kind::number; }
  [[nodiscard]] bool is_string() const { return kind == Kind::string; }
  [[nodiscard]] bool is_array() const { return kind == Kind::array; }
  [[nodiscard]] bool is_object() const { return kind == Kind::object; }
  [[nodiscard]] bool is(std::string_view string) const { return is_string() && text == string; }
  [[nodiscard]] bool is_true() const { return is_boolean() && text == "true"; }

  /// Null if this is not an object, or has no such member.
  [[nodiscard]] const Json* find(std::string_view name) const;
  /// The items of an array, or else the value itself.
  [[nodiscard]] std::span<const Json> as_array() const { return is_array() ? std::span(items) : std::span(this, 1); }
  /// Compares content, and not where it stands.
  [[nodiscard]] bool same_as(const Json& other) const;
};

}  // namespace wend::rdf::jsonld
