#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"
#include "web/auth/url_passwords.hpp"
#include "web/exchange.hpp"
#include "web/scope.hpp"

/// The values of a query's options that have a syntax of their own.
namespace wend::cli {

inline bool on_the_web(std::string_view iri) { return web::url_of(web::without_passwords(iri)).has_value(); }

/// Users copy IRIs from queries and Turtle, brackets and all.
std::string without_brackets(const std::string& iri);

struct NamedFile {
  std::string graph, path;
};

/// IRI=FILE
Result<NamedFile> parse_named_file(const std::string& text);

/// FROM=TO
Result<web::Mirror> parse_mirror(const std::string& text);

/// ORIGIN=NAME: VALUE. Its errors never repeat the text, which is a secret.
Result<web::Credential> parse_credential(std::string_view text);

}  // namespace wend::cli
