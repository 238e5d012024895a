#include "query/password_redaction.hpp"

#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <ranges>

#include "protocol/described.hpp"
#include "web/auth/url_passwords.hpp"

namespace wend::query {
namespace {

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
