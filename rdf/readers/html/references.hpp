#pragma once

#include <map>
#include <string>
#include <string_view>

namespace wend::rdf::html {

/// Replaces character references, such as `&eacute;` and `&#233;`, and brings line ends to `\n`.
class ReferenceDecoder {
 public:
  std::string text(std::string_view raw) { return decode(raw, false); }
  /// Unlike text, an attribute keeps the `&copy` of `?a=1&copy=2`.
  std::string attribute(std::string_view raw) { return decode(raw, true); }

 private:
  std::string decode(std::string_view raw, bool in_attribute);
  const std::string& named(std::string_view reference, bool in_attribute);

  std::map<std::string, std::string> known_;
};

}  // namespace wend::rdf::html
