#pragma once

#include <fmt/format.h>

#include <boost/describe/enum_to_string.hpp>
#include <boost/describe/members.hpp>
#include <boost/json/value.hpp>
#include <boost/mp11/algorithm.hpp>
#include <cmath>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/described.hpp"

/// JSON for described structs: an object with a member for each field, and an enumerator by its name.
namespace wend::protocol {

template <class T>
concept Described = boost::describe::has_describe_members<T>::value;

/// Calls `visit(name, field)` for each field.
template <class T, class Visit>
void for_each_field(T& record, Visit&& visit) {
  using Fields = boost::describe::describe_members<std::remove_const_t<T>, boost::describe::mod_public>;
  boost::mp11::mp_for_each<Fields>([&](auto field) { visit(std::string_view(field.name), record.*field.pointer); });
}

/// The same, but a field that is a struct gives its own fields instead.
template <class T, class Visit>
void for_each_leaf(T& record, Visit&& visit) {
  for_each_field(record, [&]<class Field>(std::string_view name, Field& field) {
    if constexpr (Described<std::remove_const_t<Field>>) {
      for_each_leaf(field, visit);
    } else {
      visit(name, field);
    }
  });
}

/// Appends a JSON string. Bytes that are not UTF-8 become U+FFFD.
void append_json(std::string& out, std::string_view text);
void append_json(std::string& out, const LocalFile& file);
void append_json(std::string& out, const std::pair<std::string, std::string>& pair);
template <class T>
void append_json(std::string& out, const std::vector<T>& list);
template <Described T>
void append_json(std::string& out, const T& record);

template <class T>
  requires std::is_arithmetic_v<T>
void append_json(std::string& out, T number) {
  out += std::isfinite(static_cast<double>(number)) ? fmt::to_string(number) : "0";
}

template <class T>
  requires std::is_enum_v<T>
void append_json(std::string& out, T enumerator) {
  append_json(out, boost::describe::enum_to_string(enumerator, ""));
}

/// Appends a member to the object that `out` ends in, which is still open.
template <class T>
void append_member(std::string& out, std::string_view name, const T& value) {
  if (out.back() != '{') out += ',';
  append_json(out, name);
  out += ':';
  append_json(out, value);
}

template <class T>
void append_json(std::string& out, const std::vector<T>& list) {
  out += '[';
  for (const T& item : list) {
    if (&item != list.data()) out += ',';
    append_json(out, item);
  }
  out += ']';
}

template <Described T>
void append_json(std::string& out, const T& record) {
  out += '{';
  for_each_field(record, [&](std::string_view name, const auto& field) { append_member(out, name, field); });
  out += '}';
}

/// A JSON value that does not fit the field it is read into.
struct Misfit {
  std::string path;     ///< Such as "web.only_hosts[2]"; empty for the value itself.
  std::string problem;  ///< Such as "must be a string".

  [[nodiscard]] Misfit within(std::string_view outer) const;
  [[nodiscard]] std::string describe() const;
};
using Fit = std::optional<Misfit>;

/// What users write is checked for unknown names. What a daemon sends is not, since a newer one may say more.
enum class Unknown : std::uint8_t { refuse, ignore };

// Each overwrites what the JSON names, and leaves the rest as it is.
Fit read_json(const boost::json::value& json, std::string& text, Unknown unknown);
Fit read_json(const boost::json::value& json, bool& flag, Unknown unknown);
Fit read_json(const boost::json::value& json, double& number, Unknown unknown);
Fit read_json(const boost::json::value& json, std::uint32_t& number, Unknown unknown);
Fit read_json(const boost::json::value& json, std::uint64_t& number, Unknown unknown);
Fit read_json(const boost::json::value& json, LocalFile& file, Unknown unknown);
Fit read_json(const boost::json::value& json, std::pair<std::string, std::string>& pair, Unknown unknown);
template <Described T>
Fit read_json(const boost::json::value& json, T& record, Unknown unknown);

/// Whether the value is a string that spells `name`, in any letter case.
bool spells(const boost::json::value& json, std::string_view name);

template <class T>
  requires std::is_enum_v<T>
Fit read_json(const boost::json::value& json, T& enumerator, Unknown /*unknown*/) {
  bool found = false;
  std::string names;
  boost::mp11::mp_for_each<boost::describe::describe_enumerators<T>>([&](auto candidate) {
    names += names.empty() ? "" : ", ";
    names += candidate.name;
    if (!spells(json, candidate.name)) return;
    enumerator = candidate.value;
    found = true;
  });
  return found ? Fit{} : Misfit{"", "must be one of " + names};
}

template <class T>
Fit read_json(const boost::json::value& json, std::vector<T>& list, Unknown unknown) {
  if (!json.is_array()) return Misfit{"", "must be a list"};
  list.clear();
  for (const boost::json::value& item : json.get_array()) {
    if (const Fit misfit = read_json(item, list.emplace_back(), unknown)) {
      return misfit->within(fmt::format("[{}]", list.size() - 1));
    }
  }
  return {};
}

/// Reads an object into the fields that `each_field(visit)` offers.
template <class EachField>
Fit read_members(const boost::json::value& json, Unknown unknown, EachField each_field) {
  if (!json.is_object()) return Misfit{"", "must be an object"};
  for (const auto& member : json.get_object()) {
    const std::string_view key = member.key();
    Fit misfit = unknown == Unknown::refuse ? Misfit{"", "is unknown"} : Fit{};
    each_field([&](std::string_view name, auto& field) {
      if (name == key) misfit = read_json(member.value(), field, unknown);
    });
    if (misfit) return misfit->within(key);
  }
  return {};
}

template <Described T>
Fit read_json(const boost::json::value& json, T& record, Unknown unknown) {
  return read_members(json, unknown, [&](const auto& visit) { for_each_field(record, visit); });
}

}  // namespace wend::protocol
