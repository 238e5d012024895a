#include "rdf/readers/xml_literal.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace wend::rdf {
namespace {

std::string_view reference_for(char c) {
  switch (c) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\t':
      return "&#x9;";
    case '\n':
      return "&#xA;";
    default:
      return "&#xD;";
  }
}

void append_with_references(std::string& out, std::string_view text, std::string_view special) {
  for (const char c : text) {
    if (special.find(c) == std::string_view::npos) {
      out += c;
    } else {
      out += reference_for(c);
    }
  }
}

void append_attribute(std::string& out, std::string_view name, std::string_view value) {
  append_with_references(out.append(" ").append(name).append("=\""), value, "&<\"\t\n\r");
  out += '"';
}

std::string qualified(const XmlName& name) {
  return std::string(name.prefix).append(name.prefix.empty() ? "" : ":").append(name.local);
}

}  // namespace

void XmlLiteral::start(const XmlName& name, std::span<const XmlAttribute> attributes) {
  std::map<std::string_view, std::string_view> used{{name.prefix, name.space}};
  for (const XmlAttribute& attribute : attributes) {
    if (!attribute.name.prefix.empty()) used.emplace(attribute.name.prefix, attribute.name.space);
  }
  OpenElement element{qualified(name)};
  out_.append("<").append(element.name);
  for (const auto& [prefix, space] : used) {
    if (prefix == "xml" || declared_space(prefix) == space) continue;
    append_attribute(out_, prefix.empty() ? "xmlns" : qualified({.local = prefix, .prefix = "xmlns"}), space);
    element.declarations.push_back({std::string(prefix), std::string(space)});
  }
  std::vector<XmlAttribute> sorted(attributes.begin(), attributes.end());
  std::ranges::sort(sorted, {}, [](const XmlAttribute& a) { return std::tie(a.name.space, a.name.local); });
  for (const XmlAttribute& attribute : sorted) append_attribute(out_, qualified(attribute.name), attribute.value);
  out_ += '>';
  open_.push_back(std::move(element));
}

void XmlLiteral::text(std::string_view characters) { append_with_references(out_, characters, "&<>\r"); }

void XmlLiteral::end() {
  out_.append("</").append(open_.back().name) += '>';
  open_.pop_back();
}

std::string XmlLiteral::take() { return std::exchange(out_, {}); }

std::string_view XmlLiteral::declared_space(std::string_view prefix) const {
  for (std::size_t i = open_.size(); i-- > 0;) {
    const auto& declarations = open_[i].declarations;
    const auto found = std::ranges::lower_bound(declarations, prefix, std::less<>(), &Declaration::prefix);
    if (found != declarations.end() && found->prefix == prefix) return found->space;
  }
  return {};
}

}  // namespace wend::rdf
