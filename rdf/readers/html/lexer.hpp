#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wend::rdf::html {

/// The attributes that bear on data, as they are written.
struct Attributes {
  using Value = std::optional<std::string_view>;
  Value about, content, datatype, datetime, href, inlist, lang, xml_lang, prefix, property, rel, resource, rev, src,
      type, type_of, vocab;
  Value data, http_equiv, id, item_id, item_prop, item_prop_reverse, item_ref, item_scope, item_type, value;
  std::vector<std::pair<std::string_view, std::string_view>> namespaces;  ///< From `xmlns:`.
};

struct Token {
  enum class Kind {
    end,
    text,
    raw_text,  ///< The content of a script or the like, in which `&` means nothing.
    start_tag,
    end_tag,
  };

  Kind kind = Kind::end;
  std::string_view source;
  std::string name;            ///< Of a tag, in lower case.
  bool closes_itself = false;  ///< It ends with `/>`, which is taken at its word as in XHTML.
  Attributes attributes;
};

/// Cuts a page into tags and text, as section 13.2.5 of the HTML standard does, in linear time. It leaves out comments,
/// declarations and the content of templates. A CDATA section is text, as in XHTML.
///
/// Gumbo is not given whole pages: it takes quadratic time on deep ones, and fails assertions on some broken ones.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) {}

  Token next();

 private:
  /// Like `next`, but it also gives the tokens inside templates.
  Token next_in_source();
  std::string_view take(std::size_t size);
  template <class Predicate>
  std::string_view take_while(Predicate holds);
  void skip_past(std::string_view mark);
  void skip_comment();
  /// Its content. Empty, with nothing taken, unless a section starts here and has an end.
  std::optional<std::string_view> take_cdata_section();
  [[nodiscard]] bool at_tag() const;
  Token take_tag();
  void take_attribute(Attributes& attributes);
  std::string_view take_content_of(std::string_view element);

  std::string_view rest_;
  std::string textual_element_;  ///< The element just opened, if its content is not markup.
  std::size_t open_templates_ = 0;
  bool may_have_cdata_end_ = true;  ///< False once a search for one has failed, which keeps the time linear.
};

/// The words of the text, between white space.
std::vector<std::string_view> words_of(std::string_view text);

/// Whether the word is in the list, which has a space before and after each.
bool is_among(std::string_view word, std::string_view list);

}  // namespace wend::rdf::html
