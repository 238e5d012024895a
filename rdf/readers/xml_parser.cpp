#include "rdf/readers/xml_parser.hpp"

// expat.h declares the bounds on entities only to those who know that it was built with them.
#include <expat_config.h>

#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <memory>
#include <optional>
#include <vector>

#include "base/ascii.hpp"
#include "rdf/readers/limits.hpp"
#include "rdf/readers/xml_position.hpp"

namespace wend::rdf {
namespace {

/// Stands between the parts of a name. XML allows it nowhere.
constexpr char name_separator = '\x01';

XmlName split_name(std::string_view text) {
  const std::size_t first = text.find(name_separator);
  if (first == std::string_view::npos) return {.local = text};
  const std::string_view rest = text.substr(first + 1);
  const std::size_t second = rest.find(name_separator);
  return {text.substr(0, first), rest.substr(0, second),
          second == std::string_view::npos ? "" : rest.substr(second + 1)};
}

/// What follows the element that the text starts with, going by the tags of its name alone. Empty if it has no end.
std::optional<std::string_view> after_element(std::string_view text) {
  const auto name_of = [](std::string_view tag) { return tag.substr(0, tag.find_first_of(" \t\r\n/>")); };
  const std::string_view name = name_of(text.substr(1));
  for (std::size_t depth = 0, open = 0; open != std::string_view::npos; open = text.find('<')) {
    const std::size_t close = text.find('>', open);
    if (close == std::string_view::npos) break;
    const std::string_view tag = text.substr(open + 1, close - open - 1);
    text.remove_prefix(close + 1);
    const bool is_end = tag.starts_with('/');
    if (name_of(tag.substr(is_end ? 1 : 0)) != name) continue;
    if (!is_end && !tag.ends_with('/')) ++depth;
    if (is_end ? --depth == 0 : depth == 0) return text;
  }
  return std::nullopt;
}

class XmlParser {
 public:
  XmlParser(Document& document, XmlHandler& handler) : document_(document), handler_(handler) {}

  void parse() {
    const std::string_view text = document_.text();
    // Templates leave blank lines before the XML declaration.
    std::optional<std::string_view> rest = text.substr(std::min(text.find_first_not_of(ascii::spaces), text.size()));
    prolog_ = rest->substr(0, 0);
    for (std::size_t attempt = 0; rest && !read_from(*rest); ++attempt) {
      if (thrown_) std::rethrow_exception(thrown_);
      const XML_Error code = XML_GetErrorCode(parser_.get());
      if (code == XML_ERROR_ABORTED || replaying_) return;
      if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH) {
        return document_.cut_at(place(), fmt::format("entities expand past the limit of {} times the document's size",
                                                     limits::xml_entity_factor));
      }
      document_.fail_at(place(), fmt::format("invalid XML: {}", XML_ErrorString(code)));
      if (document_.stopped()) return;
      if (attempt == limits::recoveries) return document_.cut_at(place(), too_many_errors());
      rest = skip_bad_element();
    }
  }

 private:
  /// Starts a new parser, brings it to where the last one was by way of the open tags, and goes on with `text`.
  bool read_from(std::string_view text) {
    parser_.reset(XML_ParserCreateNS("UTF-8", name_separator));
    XML_SetReturnNSTriplet(parser_.get(), XML_TRUE);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser_.get(), limits::xml_entity_factor);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(parser_.get(), limits::xml_entity_allowance);
    std::string head(prolog_);
    for (const std::string_view tag : open_tags_) head += tag;
    replaying_ = true;
    if (!document_.spend(head.size()) || !feed(head, false)) return false;
    replaying_ = false;
    set_handlers();
    replayed_ = head.size();
    input_ = text;
    settled_ = place_of(text);
    return feed(text, true);
  }

  bool feed(std::string_view text, bool is_last) {
    do {
      const std::string_view piece = text.substr(0, std::size_t{64} << 20U);
      text.remove_prefix(piece.size());
      const XML_Bool ends = is_last && text.empty() ? XML_TRUE : XML_FALSE;
      if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), ends) != XML_STATUS_OK) return false;
    } while (!text.empty());
    return true;
  }

  /// Calls a member function for expat, through whose frames no exception may pass.
  template <auto Member, class... Arguments>
  static void call(void* self, Arguments... arguments) {
    auto& parser = *static_cast<XmlParser*>(self);
    if (parser.halted_) return;
    try {
      (parser.*Member)(arguments...);
    } catch (...) {
      parser.thrown_ = std::current_exception();
    }
    parser.halted_ = parser.halted_ || parser.thrown_ || parser.document_.stopped();
    if (parser.halted_) XML_StopParser(parser.parser_.get(), XML_FALSE);
  }

  void set_handlers() {
    XML_Parser parser = parser_.get();
    XML_SetUserData(parser, this);
    XML_SetElementHandler(parser, call<&XmlParser::on_start>, call<&XmlParser::on_end>);
    XML_SetCharacterDataHandler(parser, call<&XmlParser::on_text>);
    XML_SetCommentHandler(parser, call<&XmlParser::on_comment>);
    XML_SetProcessingInstructionHandler(parser, call<&XmlParser::on_instruction>);
    XML_SetEntityDeclHandler(parser, [](void* self, auto...) { call<&XmlParser::on_entity_declaration>(self); });
    XML_SetSkippedEntityHandler(parser, [](void* self, auto...) { call<&XmlParser::on_external_entity>(self); });
    XML_SetExternalEntityRefHandler(parser, [](XML_Parser from, auto...) -> int {
      call<&XmlParser::on_external_entity>(XML_GetUserData(from));
      return XML_STATUS_OK;
    });
  }

  void on_start(const char* name, const char** attributes) {
    const std::string_view tag = event_text();
    if (open_tags_.size() == limits::nesting) return halt(too_deep());
    if (open_tags_.empty()) prolog_ = {place_of(prolog_), place_of(tag)};
    open_tags_.push_back(tag);
    attributes_.clear();
    const XmlName element = split_name(name);
    std::size_t size = element.space.size();
    for (; *attributes != nullptr; attributes += 2) {
      attributes_.push_back({split_name(attributes[0]), attributes[1]});
      size += attributes_.back().name.space.size() + attributes_.back().value.size();
    }
    if (document_.spend(size)) handler_.start(element, attributes_, place_of(tag));
  }

  void on_end(const char* /*name*/) {
    event_text();
    close_element();
  }
  void on_text(const char* text, int size) {
    handler_.text({text, static_cast<std::size_t>(size)}, place_of(event_text()));
  }
  void on_comment(const char* text) { handler_.aside(fmt::format("<!--{}-->", text)); }
  void on_instruction(const char* target, const char* text) {
    handler_.aside(fmt::format("<?{}{}{}?>", target, *text == '\0' ? "" : " ", text));
  }
  void on_entity_declaration() {
    if (++entities_ > limits::xml_entities)
      halt(fmt::format("more entities than the limit of {}", limits::xml_entities));
  }
  void on_external_entity() {
    document_.fail_at(place(), "external entities are not loaded");
    if (!open_tags_.empty()) handler_.spoil();
  }

  void close_element() {
    open_tags_.pop_back();
    handler_.end();
  }

  void halt(std::string message) {
    document_.cut_at(place(), std::move(message));
    halted_ = true;
  }

  /// Where the current event or error is.
  [[nodiscard]] const char* place() const {
    const auto index = xml_position::byte_index(parser_.get()) - static_cast<std::int64_t>(replayed_);
    return input_.data() + std::clamp<XML_Index>(index, 0, static_cast<std::int64_t>(input_.size()));
  }

  std::string_view event_text() {
    const std::string_view text = from(place()).substr(0, xml_position::byte_count(parser_.get()));
    settled_ = text.data() + text.size();
    return text;
  }

  [[nodiscard]] std::string_view from(const char* start) const { return {start, input_.data() + input_.size()}; }

  /// The text after the smallest element that holds the error and whose end can be found.
  std::optional<std::string_view> skip_bad_element() {
    if (open_tags_.empty()) return std::nullopt;
    const std::string_view unread = from(settled_);
    if (unread.size() > 1 && unread[0] == '<' && ascii::is_letter(unread[1]) && !handler_.has_text()) {
      handler_.spoil();
      if (const auto rest = after_element(unread)) return rest;
    }
    while (open_tags_.size() > 1 && document_.spend(document_.text().size())) {
      const auto rest = after_element(from(place_of(open_tags_.back())));
      handler_.spoil();
      close_element();
      if (rest && rest->size() < unread.size()) return rest;
    }
    return std::nullopt;
  }

  Document& document_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{nullptr, XML_ParserFree};
  std::string_view prolog_;
  std::vector<std::string_view> open_tags_;
  std::string_view input_;         ///< What the parser got after the replayed prolog and tags.
  std::size_t replayed_ = 0;       ///< Their size.
  const char* settled_ = nullptr;  ///< The end of the last event.
  bool replaying_ = false;
  bool halted_ = false;
  std::size_t entities_ = 0;
  std::vector<XmlAttribute> attributes_;
  std::exception_ptr thrown_;
};

}  // namespace

void parse_xml(Document& document, XmlHandler& handler) { XmlParser(document, handler).parse(); }

}  // namespace wend::rdf
