#pragma once

#include <string>
#include <string_view>

#include "rdf/triple_term.hpp"
#include "sparql/results/writers.hpp"

/// Strings and terms as JSON, for the result formats and for the messaging protocol.
namespace wend::sparql::results {

/// Appends a JSON string. The text must be UTF-8.
void append_json_string(std::string& out, std::string_view text);

/// What stands between two members of an object, and between a name and its value.
struct JsonSeparators {
  std::string_view comma, colon;
};

/// Appends a bound term as the SPARQL JSON results format writes it. `append_string(out, text)` writes each string.
template <class AppendString>
void append_json_term(std::string& out, rdf::TermView term, const JsonSeparators& separators,
                      const AppendString& append_string) {
  const auto member = [&](std::string_view before, std::string_view name) -> std::string& {
    return out.append(before).append(1, '"').append(name).append(1, '"').append(separators.colon);
  };
  member("{", "type").append(1, '"').append(kind_name(term)) += '"';
  member(separators.comma, "value");
  if (term.is_triple()) {
    const auto parts = rdf::parts_of(term);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      append_json_term(member(i == 0 ? "{" : separators.comma, rdf::part_names[i]), parts[i], separators,
                       append_string);
    }
    out += '}';
  } else {
    append_string(out, term.value);
  }
  if (!term.language.empty()) append_string(member(separators.comma, "xml:lang"), term.language_tag());
  if (!term.direction().empty()) append_string(member(separators.comma, "its:dir"), term.direction());
  if (!term.datatype.empty()) append_string(member(separators.comma, "datatype"), term.datatype);
  out += '}';
}

}  // namespace wend::sparql::results
