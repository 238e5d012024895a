#include <unicode/bytestream.h>
#include <unicode/casemap.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "base/ascii.hpp"
#include "base/unicode.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

bool are_compatible(rdf::TermView text, rdf::TermView sought) {
  return is_string(text) && is_string(sought) && (sought.language.empty() || sought.language == text.language);
}

/// Takes linear time, which std::string_view::find does not.
std::optional<std::size_t> find_in(std::string_view text, std::string_view sought) {
  if (sought.empty()) return 0;
  if (text.empty()) return std::nullopt;
  const auto* found = static_cast<const char*>(::memmem(text.data(), text.size(), sought.data(), sought.size()));
  return found != nullptr ? std::optional<std::size_t>(found - text.data()) : std::nullopt;
}

/// Basic filtering, of RFC 4647.
bool language_matches(std::string_view tag, std::string_view range) {
  if (range == "*") return !tag.empty();
  return ascii::equals_in_any_case(tag.substr(0, range.size()), range) &&
         (tag.size() == range.size() || tag[range.size()] == '-');
}

std::optional<double> rounded(rdf::TermView term) {
  const std::optional<xsd::Number> number = xsd::Number::of(term);
  return number ? std::optional(number->apply(Function::round).to_double()) : std::nullopt;
}

rdf::Term substring(Arguments arguments) {
  const std::string_view text = arguments[0].value;
  const std::optional<double> start = rounded(arguments[1]);
  const auto length = arguments.size() > 2 ? rounded(arguments[2]) : std::numeric_limits<double>::infinity();
  if (!start || !length) return {};
  const double end = *start + *length;
  if (std::isnan(end) || end <= *start) return string_like(arguments[0], "");
  const auto bytes = static_cast<double>(text.size());
  const auto from = [&](double position) {
    return skip_characters(text, static_cast<std::size_t>(std::clamp(position - 1, 0.0, bytes)));
  };
  return string_like(arguments[0], std::string(from(*start).begin(), from(end).begin()));
}

rdf::Term change_case(Function function, rdf::TermView text) {
  std::string changed;
  icu::StringByteSink<std::string> sink(&changed);
  UErrorCode status = U_ZERO_ERROR;
  const icu::StringPiece source(text.value.data(), static_cast<std::int32_t>(text.value.size()));
  if (function == Function::ucase) {
    icu::CaseMap::utf8ToUpper("", 0, source, sink, nullptr, status);
  } else {
    icu::CaseMap::utf8ToLower("", 0, source, sink, nullptr, status);
  }
  return U_SUCCESS(status) != 0 ? string_like(text, std::move(changed)) : rdf::Term{};
}

rdf::Term side_of(Function function, rdf::TermView text, rdf::TermView sought) {
  if (!are_compatible(text, sought)) return {};
  const std::optional<std::size_t> at = find_in(text.value, sought.value);
  if (!at) return rdf::Term::literal("");
  return string_like(text, std::string(function == Function::strbefore ? text.value.substr(0, *at)
                                                                       : text.value.substr(*at + sought.value.size())));
}

rdf::Term encode_for_uri(std::string_view text) {
  rdf::Term encoded = rdf::Term::literal("");
  for (const char c : text) {
    if (ascii::is_alphanumeric(c) || c == '-' || c == '_' || c == '.' || c == '~') {
      encoded.value += c;
    } else {
      ascii::append_hex(encoded.value += '%', c);
    }
    limits::check_string_size(encoded.value.size());
  }
  return encoded;
}

rdf::Term concatenate(Arguments parts) {
  rdf::Term whole = string_like(parts.empty() ? rdf::TermView{} : parts.front(), "");
  for (const rdf::TermView part : parts) {
    if (!is_string(part)) return {};
    limits::check_string_size(whole.value.size() + part.value.size());
    if (part.language != whole.language) whole.language.clear();
    whole.value += part.value;
  }
  return whole;
}

}  // namespace

std::optional<bool> test_strings(Function function, rdf::TermView text, rdf::TermView sought) {
  if (!are_compatible(text, sought)) return std::nullopt;
  switch (function) {
    case Function::strstarts:
      return text.value.starts_with(sought.value);
    case Function::strends:
      return text.value.ends_with(sought.value);
    case Function::contains:
      return find_in(text.value, sought.value).has_value();
    default:
      return text.language.empty() ? std::optional(language_matches(text.value, sought.value)) : std::nullopt;
  }
}

rdf::Term on_strings(Function function, Arguments arguments) {
  if (function == Function::concat) return concatenate(arguments);
  const rdf::TermView text = arguments.front();
  if (!is_string(text)) return {};
  switch (function) {
    case Function::strlen:
      return xsd::Number(static_cast<std::int64_t>(count_characters(text.value))).term();
    case Function::substr:
      return substring(arguments);
    case Function::ucase:
    case Function::lcase:
      return change_case(function, text);
    case Function::encode_for_uri:
      return encode_for_uri(text.value);
    default:
      return side_of(function, text, arguments[1]);
  }
}

}  // namespace wend::sparql::functions
