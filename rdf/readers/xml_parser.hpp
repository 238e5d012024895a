#pragma once

#include <span>
#include <string>
#include <string_view>

#include "rdf/readers/document.hpp"

namespace wend::rdf {

struct XmlName {
  std::string_view space;  ///< The namespace, or nothing.
  std::string_view local;
  std::string_view prefix;
};

struct XmlAttribute {
  XmlName name;
  std::string_view value;
};

/// Takes the parts of an XML document in order. `place` points into the document's text.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  virtual void start(const XmlName& name, std::span<const XmlAttribute> attributes, const char* place) = 0;
  virtual void text(std::string_view characters, const char* place) = 0;
  /// A comment or a processing instruction, with its delimiters.
  virtual void aside(std::string_view markup) = 0;
  virtual void end() = 0;
  /// Part of the content of the open element was lost.
  virtual void spoil() = 0;
  /// Whether the open element has had text other than white space.
  [[nodiscard]] virtual bool has_text() const = 0;
};

/// Parses XML with expat. It never loads an external entity. Where the text is not well formed and the source is not
/// strict, it goes on after the element that holds the error.
void parse_xml(Document& document, XmlHandler& handler);

}  // namespace wend::rdf
