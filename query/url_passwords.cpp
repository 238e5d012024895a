#include "query/url_passwords.hpp"

#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <ranges>

#include "base/ascii.hpp"
#include "protocol/described.hpp"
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

template <class T>
void hide_in_texts(T& value) {
  if constexpr (std::is_same_v<T, std::string>) {
    if (value.find('@') != std::string::npos) value = web::without_passwords(value);
  } else if constexpr (std::ranges::range<T>) {
    for (auto& item : value) hide_in_texts(item);
  } else if constexpr (boost::describe::has_describe_members<T>::value) {
    using Members = boost::describe::describe_members<T, boost::describe::mod_public>;
    boost::mp11::mp_for_each<Members>([&](auto member) { hide_in_texts(value.*member.pointer); });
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

void hide_passwords(protocol::Event& event) {
  if (auto* started = std::get_if<protocol::Started>(&event)) {
    // The prefixes of the head abbreviate terms, so one cannot be changed, only left out.
    std::erase_if(started->head.prefixes,
                  [](const auto& prefix) { return web::without_passwords(prefix.second) != prefix.second; });
    hide_in_texts(started->plan);
  } else if (!std::holds_alternative<protocol::Rows>(event) && !std::holds_alternative<protocol::Saved>(event)) {
    std::visit([](auto& other) { hide_in_texts(other); }, event);
  }
}

}  // namespace wend::query
