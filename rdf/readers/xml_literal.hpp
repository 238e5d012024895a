#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/xml_parser.hpp"

namespace wend::rdf {

/// Writes XML content in the form of Exclusive XML Canonicalization, with comments.
class XmlLiteral {
 public:
  void start(const XmlName& name, std::span<const XmlAttribute> attributes);
  void text(std::string_view characters);
  void aside(std::string_view markup) { out_ += markup; }
  void end();

  [[nodiscard]] bool in_element() const { return !open_.empty(); }
  /// Gives what was written, and starts afresh.
  std::string take();

 private:
  struct Declaration {
    std::string prefix;
    std::string space;
  };
  struct OpenElement {
    std::string name;
    std::vector<Declaration> declarations;  ///< In the order of their prefixes.
  };

  [[nodiscard]] std::string_view declared_space(std::string_view prefix) const;

  std::string out_;
  std::vector<OpenElement> open_;
};

}  // namespace wend::rdf
