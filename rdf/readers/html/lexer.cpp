#include "rdf/readers/html/lexer.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "rdf/readers/document.hpp"

namespace wend::rdf::html {
namespace {

bool is_white(char c) { return ascii::is_space(c) || c == '\f'; }
bool ends_name(char c) { return is_white(c) || c == '/' || c == '>'; }

Attributes::Value* slot_for(std::string_view name, Attributes& attributes) {
  static constexpr auto slots = std::to_array<std::pair<std::string_view, Attributes::Value Attributes::*>>({
      {"about", &Attributes::about},
      {"content", &Attributes::content},
      {"datatype", &Attributes::datatype},
      {"datetime", &Attributes::datetime},
      {"href", &Attributes::href},
      {"inlist", &Attributes::inlist},
      {"lang", &Attributes::lang},
      {"xml:lang", &Attributes::xml_lang},
      {"prefix", &Attributes::prefix},
      {"property", &Attributes::property},
      {"rel", &Attributes::rel},
      {"resource", &Attributes::resource},
      {"rev", &Attributes::rev},
      {"src", &Attributes::src},
      {"type", &Attributes::type},
      {"typeof", &Attributes::type_of},
      {"vocab", &Attributes::vocab},
      {"data", &Attributes::data},
      {"http-equiv", &Attributes::http_equiv},
      {"id", &Attributes::id},
      {"itemid", &Attributes::item_id},
      {"itemprop", &Attributes::item_prop},
      {"itemprop-reverse", &Attributes::item_prop_reverse},
      {"itemref", &Attributes::item_ref},
      {"itemscope", &Attributes::item_scope},
      {"itemtype", &Attributes::item_type},
      {"value", &Attributes::value},
  });
  for (const auto& [known, slot] : slots) {
    if (ascii::equals_in_any_case(name, known)) return &(attributes.*slot);
  }
  return nullptr;
}

}  // namespace

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (const auto* start = text.begin(); (start = std::find_if_not(start, text.end(), is_white)) != text.end();) {
    start = words.emplace_back(start, std::find_if(start, text.end(), is_white)).end();
  }
  return words;
}

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = list.find(word, 1); at < list.size() - 1; at = list.find(word, at + 1)) {
    if (list[at - 1] == ' ' && list[at + word.size()] == ' ') return true;
  }
  return false;
}

Token Lexer::next() {
  const auto opens_template = [](const Token& token) {
    return token.kind == Token::Kind::start_tag && token.name == "template" && !token.closes_itself;
  };
  Token token = next_in_source();
  for (; open_templates_ > 0 && token.kind != Token::Kind::end; token = next_in_source()) {
    if (opens_template(token)) ++open_templates_;
    if (token.kind == Token::Kind::end_tag && token.name == "template" && --open_templates_ == 0) break;
  }
  if (opens_template(token)) open_templates_ = 1;
  return token;
}

Token Lexer::next_in_source() {
  using enum Token::Kind;
  if (!textual_element_.empty()) {
    const std::string element = std::exchange(textual_element_, {});
    return {element == "title" || element == "textarea" ? text : raw_text, take_content_of(element)};
  }
  while (!rest_.empty()) {
    if (at_tag()) return take_tag();
    if (rest_.starts_with("<!--")) {
      skip_comment();
    } else if (const auto content = take_cdata_section()) {
      return {raw_text, *content};
    } else if (rest_.starts_with("<!") || rest_.starts_with("<?") || rest_.starts_with("</")) {
      skip_past(">");
    } else {
      return {text, take(rest_.find('<', 1))};
    }
  }
  return {end, rest_};
}

std::string_view Lexer::take(std::size_t size) {
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(taken.size());
  return taken;
}

template <class Predicate>
std::string_view Lexer::take_while(Predicate holds) {
  return take(static_cast<std::size_t>(std::ranges::find_if_not(rest_, holds) - rest_.begin()));
}

void Lexer::skip_past(std::string_view mark) {
  take(rest_.find(mark));
  take(mark.size());
}

void Lexer::skip_comment() {
  take(2);  // The dashes that open a comment may close it too, as in `<!-->`.
  while (!rest_.empty()) {
    const std::string_view part = take(rest_.find('>'));
    take(1);
    if (part.ends_with("--") || part.ends_with("--!")) return;
  }
}

std::optional<std::string_view> Lexer::take_cdata_section() {
  constexpr std::string_view start = "<![CDATA[", end = "]]>";
  if (!rest_.starts_with(start) || !may_have_cdata_end_) return std::nullopt;
  const std::size_t size = rest_.find(end);
  may_have_cdata_end_ = size != std::string_view::npos;
  if (!may_have_cdata_end_) return std::nullopt;
  return take(size + end.size()).substr(start.size(), size - start.size());
}

bool Lexer::at_tag() const {
  const std::size_t name = rest_.starts_with("</") ? 2 : 1;
  return rest_.front() == '<' && name < rest_.size() && ascii::is_letter(rest_[name]);
}

Token Lexer::take_tag() {
  const char* start = place_of(rest_);
  Token tag{take(rest_[1] == '/' ? 2 : 1) == "<" ? Token::Kind::start_tag : Token::Kind::end_tag};
  tag.name = ascii::to_lower(take_while([](char c) { return !ends_name(c); }));
  while (true) {
    tag.closes_itself = take_while([](char c) { return is_white(c) || c == '/'; }).ends_with('/');
    if (rest_.empty()) {
      tag = {Token::Kind::end, rest_};
      return tag;  // A token is large, and with one variable for all returns it is made in its caller's place.
    }
    if (rest_.front() == '>') break;
    take_attribute(tag.attributes);
  }
  take(1);
  tag.source = {start, place_of(rest_)};
  if (tag.kind == Token::Kind::start_tag && !tag.closes_itself &&
      is_among(tag.name, " script style title textarea xmp iframe noembed noframes ")) {
    textual_element_ = tag.name;
  }
  return tag;
}

void Lexer::take_attribute(Attributes& attributes) {
  const char* start = place_of(take(1));
  take_while([](char c) { return !ends_name(c) && c != '='; });
  const std::string_view name(start, place_of(rest_));
  take_while(is_white);
  std::string_view value;
  if (rest_.starts_with('=')) {
    take(1);
    take_while(is_white);
    if (rest_.starts_with('"') || rest_.starts_with('\'')) {
      const char mark = take(1).front();
      value = take(rest_.find(mark));
      take(1);
    } else {
      value = take_while([](char c) { return !is_white(c) && c != '>'; });
    }
  }
  if (Attributes::Value* slot = slot_for(name, attributes)) {
    if (!*slot) *slot = value;
  } else if (ascii::equals_in_any_case(name.substr(0, 6), "xmlns:")) {
    attributes.namespaces.emplace_back(name.substr(6), value);
  }
}

std::string_view Lexer::take_content_of(std::string_view element) {
  std::size_t end = rest_.find("</");
  for (; end != std::string_view::npos; end = rest_.find("</", end + 2)) {
    const std::string_view name = rest_.substr(end + 2, element.size() + 1);
    if (!name.empty() && ends_name(name.back()) &&
        ascii::equals_in_any_case(name.substr(0, name.size() - 1), element)) {
      break;
    }
  }
  return take(end);
}

}  // namespace wend::rdf::html
