#include "query/request_logins.hpp"

#include "base/ascii.hpp"
#include "sparql/syntax/lexer.hpp"
#include "web/auth/url_passwords.hpp"

namespace wend::query {
namespace {

void take_passwords_from_query(std::string& text, web::UrlLogins& logins) {
  namespace syntax = sparql::syntax;
  if (text.find('@') == std::string::npos) return;
  const std::string written = text;
  syntax::Lexer lexer(written);
  bool names_service = false;
  try {
    for (syntax::Token token = lexer.next(); token.kind != syntax::Terminal::end; token = lexer.next()) {
      if (token.kind == syntax::Terminal::iri && names_service) {
        logins.take(token.value);
        // Spaces keep the columns of a later syntax error true.
        std::string clean = web::without_passwords(token.source);
        clean.resize(token.source.size(), ' ');
        text.replace(token.offset, clean.size(), clean);
      } else if (token.kind == syntax::Terminal::iri) {
        logins.offer(token.value);
      }
      names_service = ascii::equals_in_any_case(token.source, "SERVICE") ||
                      (names_service && ascii::equals_in_any_case(token.source, "SILENT"));
    }
  } catch (const syntax::Fault&) {
    return;  // The parser reports it.
  }
}

}  // namespace

Result<> move_passwords_to_logins(protocol::QueryRequest& request) {
  web::UrlLogins logins;
  for (auto* addresses : {&request.endpoints, &request.void_iris, &request.seeds}) {
    for (std::string& address : *addresses) logins.take(address);
  }
  for (web::Mirror& mirror : request.policy.scope.mirrors) logins.take(mirror.to, mirror.from);
  for (protocol::LocalFile& file : request.void_files) logins.take_all(file.bytes);
  take_passwords_from_query(request.text, logins);
  return logins.add_to(request.policy.logins);
}

}  // namespace wend::query
