#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <string_view>

#include "sparql/function.hpp"

/// How functions, operators and aggregates are spelled, for reading and writing queries alike.
namespace wend::sparql::syntax {

struct BuiltIn {
  std::string_view keyword;
  Function function;
  std::size_t fewest = 1, most = fewest;  ///< Arguments.
};

inline constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

// clang-format off
inline constexpr auto built_ins = std::to_array<BuiltIn>({
    {"IF", Function::if_then_else, 3}, {"COALESCE", Function::coalesce, 0, any_number},
    {"sameTerm", Function::same_term, 2},
    {"ABS", Function::abs}, {"ROUND", Function::round}, {"CEIL", Function::ceil}, {"FLOOR", Function::floor},
    {"RAND", Function::rand, 0},
    {"isIRI", Function::is_iri}, {"isURI", Function::is_iri}, {"isBLANK", Function::is_blank},
    {"isLITERAL", Function::is_literal}, {"isNUMERIC", Function::is_numeric},
    {"STR", Function::str}, {"LANG", Function::lang}, {"DATATYPE", Function::datatype},
    {"IRI", Function::iri}, {"URI", Function::iri}, {"BNODE", Function::bnode, 0, 1},
    {"STRDT", Function::strdt, 2}, {"STRLANG", Function::strlang, 2},
    {"UUID", Function::uuid, 0}, {"STRUUID", Function::struuid, 0},
    {"STRLEN", Function::strlen}, {"SUBSTR", Function::substr, 2, 3},
    {"UCASE", Function::ucase}, {"LCASE", Function::lcase},
    {"STRSTARTS", Function::strstarts, 2}, {"STRENDS", Function::strends, 2}, {"CONTAINS", Function::contains, 2},
    {"STRBEFORE", Function::strbefore, 2}, {"STRAFTER", Function::strafter, 2},
    {"ENCODE_FOR_URI", Function::encode_for_uri}, {"CONCAT", Function::concat, 0, any_number},
    {"LANGMATCHES", Function::lang_matches, 2}, {"REGEX", Function::regex, 2, 3}, {"REPLACE", Function::replace, 3, 4},
    {"NOW", Function::now, 0}, {"YEAR", Function::year}, {"MONTH", Function::month}, {"DAY", Function::day},
    {"HOURS", Function::hours}, {"MINUTES", Function::minutes}, {"SECONDS", Function::seconds},
    {"TIMEZONE", Function::timezone}, {"TZ", Function::tz},
    {"MD5", Function::md5}, {"SHA1", Function::sha1}, {"SHA256", Function::sha256}, {"SHA384", Function::sha384},
    {"SHA512", Function::sha512},
    {"LANGDIR", Function::langdir}, {"hasLANG", Function::has_lang}, {"hasLANGDIR", Function::has_langdir},
    {"STRLANGDIR", Function::strlangdir, 3},
    {"TRIPLE", Function::triple, 3}, {"isTRIPLE", Function::is_triple},
    {"SUBJECT", Function::subject}, {"PREDICATE", Function::predicate}, {"OBJECT", Function::object},
});

/// From the loosest binding to the tightest.
enum class Precedence { disjunction, conjunction, relational, additive, multiplicative, unary, primary };

struct Operator {
  std::string_view symbol;
  Function function;
  Precedence precedence;
};

inline constexpr auto operators = std::to_array<Operator>({
    {"||", Function::logical_or, Precedence::disjunction}, {"&&", Function::logical_and, Precedence::conjunction},
    {"=", Function::equal, Precedence::relational}, {"!=", Function::not_equal, Precedence::relational},
    {"<", Function::less, Precedence::relational}, {"<=", Function::less_or_equal, Precedence::relational},
    {">", Function::greater, Precedence::relational}, {">=", Function::greater_or_equal, Precedence::relational},
    {"+", Function::add, Precedence::additive}, {"-", Function::subtract, Precedence::additive},
    {"*", Function::multiply, Precedence::multiplicative}, {"/", Function::divide, Precedence::multiplicative},
    {"!", Function::logical_not, Precedence::unary}, {"+", Function::plus, Precedence::unary},
    {"-", Function::minus, Precedence::unary},
});

/// In the order of `Aggregate::Kind`.
inline constexpr auto aggregate_keywords = std::to_array<std::string_view>({
    "COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT",
});
// clang-format on

}  // namespace wend::sparql::syntax
