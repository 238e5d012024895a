#include "web/form.hpp"

#include <algorithm>

#include "web/percent.hpp"

namespace wend::web {
namespace {

std::string form_decoded(std::string text) {
  std::ranges::replace(text, '+', ' ');
  return percent_decoded(text);
}

}  // namespace

std::string form_encoded(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (is_unreserved(c)) {
      out += c;
    } else {
      append_escape(out, c);
    }
  }
  return out;
}

std::vector<std::string_view> form_pairs(std::string_view form) {
  std::vector<std::string_view> pairs;
  while (!form.empty()) {
    const std::string_view pair = form.substr(0, form.find('&'));
    if (!pair.empty()) pairs.push_back(pair);
    form.remove_prefix(std::min(pair.size() + 1, form.size()));
  }
  return pairs;
}

std::vector<Header> decode_form(std::string_view form) {
  std::vector<Header> parameters;
  for (const std::string_view pair : form_pairs(form)) {
    const std::string_view name = pair.substr(0, pair.find('='));
    const std::string_view value = pair.substr(std::min(name.size() + 1, pair.size()));
    parameters.push_back({form_decoded(std::string(name)), form_decoded(std::string(value))});
  }
  return parameters;
}

}  // namespace wend::web
