#include "rdf/reader.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "base/compression.hpp"
#include "base/encoding.hpp"
#include "base/text.hpp"
#include "rdf/readers/document.hpp"
#include "rdf/readers/html/page.hpp"
#include "rdf/readers/jsonld/jsonld.hpp"
#include "rdf/readers/rdfxml.hpp"
#include "rdf/readers/syntax.hpp"
#include "rdf/readers/turtle.hpp"

namespace wend::rdf {
namespace {

/// A dump that is compressed already may be compressed again for transport.
constexpr int max_compressions = 2;

bool has_statements(Syntax syntax) {
  return syntax == Syntax::turtle || syntax == Syntax::trig || syntax == Syntax::ntriples || syntax == Syntax::nquads;
}

/// Tells JSON-LD from other JSON, whose keys may happen to look like IRIs.
bool has_jsonld_keyword(std::string_view json) {
  return std::ranges::any_of(std::array{"\"@context\"", "\"@id\"", "\"@graph\"", "\"@value\""},
                             [json](const char* keyword) { return json.find(keyword) != std::string_view::npos; });
}

/// The encoding that XML or HTML names in its head.
std::string_view declared_encoding(std::string_view bytes, Syntax syntax) {
  const std::string_view head = ascii::trim(bytes.substr(0, 1024));
  if (head.starts_with("<?xml")) return parameter_value(head.substr(0, head.find('>')), "encoding");
  return syntax == Syntax::html ? parameter_value(head, "charset") : std::string_view{};
}

/// Documents name a standard and use its wider form from Windows, which is how browsers read them.
std::string_view encoding_meant(std::string_view name, Syntax syntax) {
  const std::string lower = ascii::to_lower(name);
  if (lower == "shift_jis") return "CP932";
  if (lower == "gb2312") return "GB18030";
  if (lower == "euc-kr") return "CP949";
  return lower == "iso-8859-1" && syntax == Syntax::html ? "windows-1252" : name;
}

/// Takes a source through its stages: bytes, text, syntax, triples.
class Pipeline {
 public:
  explicit Pipeline(const Source& source) : source_(source), text_(source.bytes) {}

  Reading run(const TripleSink& sink) && {
    if (unpack() && widen()) {
      choose_syntax();
      if (syntax_ == Syntax::unknown) {
        reading_.is_rdf = false;
      } else if (decode()) {
        parse(sink);
      }
    }
    if (!reading_.is_rdf) reading_.repairs.clear();
    if (!reading_.is_rdf && reading_.errors.empty()) explain_why_unread();
    return std::move(reading_);
  }

 private:
  /// What is not RDF is no error on the web, but RDF in a syntax that wend lacks is.
  void explain_why_unread() {
    if (const std::string_view name = unsupported_syntax(source_.media_type, text_); !name.empty()) {
      reading_.errors.push_back({"it is " + std::string(name) + ", a syntax that is not read"});
    } else if (source_.strict && syntax_ == Syntax::jsonld) {
      reading_.errors.push_back({"not RDF: found JSON without @context, @id, @graph or @value"});
    } else if (source_.strict) {
      reading_.errors.push_back(
          {"not RDF: expected Turtle, N-Triples, TriG, N-Quads, RDF/XML, JSON-LD or HTML with data"});
    }
  }

  void replace_text(std::string text) {
    owned_ = std::move(text);
    text_ = owned_;
  }

  bool unpack() {
    for (int layers = 1; auto unpacked = decompress(text_, source_.max_size); ++layers) {
      if (layers > max_compressions) {
        reading_.errors.push_back({"more layers of compression than the limit of " + std::to_string(max_compressions)});
        return false;
      }
      replace_text(std::move(unpacked->bytes));
      if (!unpacked->error) continue;
      reading_.errors.push_back(std::move(*unpacked->error));
      return !source_.strict && !text_.empty();
    }
    return true;
  }

  /// Brings UTF-16 and UTF-32 to UTF-8, after which the syntax can be told from ASCII.
  bool widen() {
    is_unicode_ = without_bom(text_).size() < text_.size();
    text_ = without_bom(text_);
    if (wide_encoding(text_).empty()) return true;
    auto text = decode_text(text_);
    if (text) {
      replace_text(std::move(*text));
      is_unicode_ = true;
    } else if (source_.strict || syntax_of_media_type(source_.media_type) != Syntax::unknown) {
      reading_.errors.push_back(std::move(text.error()));
    } else {
      reading_.is_rdf = false;
    }
    return text.has_value();
  }

  void choose_syntax() {
    label_ = syntax_of_media_type(source_.media_type);
    is_labelled_ = label_ != Syntax::unknown || source_.strict;
    if (label_ == Syntax::unknown) label_ = syntax_of_name(source_.name);
    // The hot path: Turtle that starts with a directive.
    if (has_statements(label_) && label_ != Syntax::nquads && text_.starts_with('@')) {
      syntax_ = label_;
      return;
    }
    const Syntax content = syntax_of_content(text_);
    if (source_.strict && label_ != Syntax::unknown && label_ != Syntax::rdfxml) {
      syntax_ = label_;
    } else if (content == Syntax::unknown) {
      const bool is_empty = source_.strict && ascii::trim(text_).empty();
      syntax_ = is_empty ? Syntax::turtle : is_labelled_ || has_statements(label_) ? label_ : Syntax::unknown;
    } else if (has_statements(label_) && has_statements(content)) {
      // One statement with a term too many does not make Turtle into N-Quads.
      syntax_ = label_ == Syntax::nquads && text_.starts_with('@') ? content : label_;
    } else {
      syntax_ = content;
    }
    if (!source_.strict && is_labelled_ && syntax_ != label_) fallback_ = label_;
    if (!source_.strict && content == Syntax::nquads && syntax_ != content) fallback_ = content;
    is_labelled_ = is_labelled_ && (syntax_ == label_ || source_.strict);
  }

  /// Leaves valid UTF-8. Labels of encodings are so often wrong that text which is valid UTF-8 is taken as that, unless
  /// XML itself says otherwise.
  bool decode() {
    const std::string_view declared = is_unicode_ ? std::string_view{} : declared_encoding(text_, syntax_);
    const auto is_other = [](std::string_view name) {
      return !name.empty() && !ascii::to_lower(name).starts_with("utf");
    };
    const bool xml_says_other = syntax_ == Syntax::rdfxml && is_other(declared);
    const std::size_t valid = valid_utf8_length(text_);
    if (valid == text_.size() && !xml_says_other) return true;
    const std::string_view sent = parameter_value(source_.media_type, "charset");
    const std::string_view encoding = encoding_meant(is_other(sent) && !xml_says_other ? sent : declared, syntax_);
    auto text = is_other(encoding) ? to_utf8(text_, encoding) : decode_text(text_);
    if (!text && source_.strict) {
      reading_.errors.push_back(std::move(text.error()));
      return false;
    }
    if (!text) reading_.repairs.push_back(std::move(text.error()));
    replace_text(text ? std::move(*text) : mend_utf8(text_));
    return true;
  }

  void parse(const TripleSink& sink) {
    const Reading before = reading_;
    Document document(text_, source_, sink, reading_);
    read_as(syntax_, document);
    if (document.triples() > 0 || !has_statements(syntax_) || reading_.errors.size() == before.errors.size()) return;
    // Nothing but errors: the guess was wrong.
    if (fallback_ != Syntax::unknown) {
      reading_ = before;
      read_as(fallback_, document);
    } else if (!is_labelled_ && !ascii::trim(text_).starts_with("@prefix")) {
      reading_ = {.is_rdf = false};
    }
  }

  void read_as(Syntax syntax, Document& document) {
    if (has_statements(syntax)) {
      read_turtle(syntax, document);
    } else if (syntax == Syntax::rdfxml) {
      read_rdfxml(document);
    } else if (syntax == Syntax::jsonld) {
      const bool is_declared = label_ == Syntax::jsonld;
      const std::string_view context_url = is_declared ? "" : source_.context_url;
      reading_.is_rdf = is_declared || !context_url.empty() || has_jsonld_keyword(text_);
      if (reading_.is_rdf) read_jsonld(document, {&text_, 1}, source_.base, context_url);
    } else {
      read_html(document);
    }
  }

  const Source& source_;
  std::string_view text_;
  std::string owned_;               ///< Holds the text once it differs from the source's bytes.
  bool is_unicode_ = false;         ///< The bytes themselves showed their encoding.
  bool is_labelled_ = false;        ///< The syntax is more than a guess.
  Syntax label_ = Syntax::unknown;  ///< What the media type says, or else the extension.
  Syntax syntax_ = Syntax::unknown;
  Syntax fallback_ = Syntax::unknown;  ///< To try if the first choice gives nothing but errors.
  Reading reading_;
};

}  // namespace

Reading read(const Source& source, const TripleSink& sink) { return Pipeline(source).run(sink); }

std::string_view accepted_rdf_media_types() {
  return "text/turtle, application/n-triples;q=0.9, application/trig;q=0.8, application/n-quads;q=0.8, "
         "application/rdf+xml;q=0.7, application/ld+json;q=0.6, application/activity+json;q=0.5, "
         "application/ld+json;profile=\"https://www.w3.org/ns/activitystreams\";q=0.5";
}

std::string_view accepted_media_types() {
  static const std::string types = std::string(accepted_rdf_media_types()) + ", text/html;q=0.2, */*;q=0.1";
  return types;
}

}  // namespace wend::rdf
