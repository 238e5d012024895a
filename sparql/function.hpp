#pragma once

#include <cstdint>

namespace wend::sparql {

/// What an expression does with its arguments. The members of a family stand together, and are named by ranges.
// clang-format off
enum class Function : std::uint8_t {
  constant, variable, custom,
  // `logical_or` and `logical_and` have two arguments or more. The first argument of `in` is the value sought.
  logical_or, logical_and, logical_not, bound, exists, if_then_else, coalesce, in, not_in, same_term,
  equal, not_equal, less, less_or_equal, greater, greater_or_equal,
  add, subtract, multiply, divide, plus, minus, abs, round, ceil, floor, rand,
  is_iri, is_blank, is_literal, is_triple, has_lang, has_langdir, is_numeric,
  str, lang, langdir, datatype, iri, bnode, strdt, strlang, strlangdir, uuid, struuid,
  triple, subject, predicate, object,
  strlen, substr, ucase, lcase, strstarts, strends, contains, strbefore, strafter, encode_for_uri, concat,
  lang_matches, regex, replace,
  now, year, month, day, hours, minutes, seconds, timezone, tz,
  md5, sha1, sha256, sha384, sha512,
  // For joins only: one and the same term for any two that are equal, and for few others.
  equality_key,
};
// clang-format on

}  // namespace wend::sparql
