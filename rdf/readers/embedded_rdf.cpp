#include "rdf/readers/embedded_rdf.hpp"

#include <string>
#include <vector>

#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

class EmbeddedRdfFilter final : public XmlHandler {
 public:
  EmbeddedRdfFilter(Document& document, XmlHandler& inner) : document_(document), inner_(inner) {
    scopes_.push_back({.base = std::string(document.source().base)});
  }

  void start(const XmlName& name, std::span<const XmlAttribute> attributes, const char* place) override {
    if (depth_ > 0) {
      ++depth_;
      return inner_.start(name, attributes, place);
    }
    Scope scope = scopes_.back();
    document_.spend(scope.base.size() + scope.language.size());
    std::vector<XmlAttribute> others;
    for (const XmlAttribute& attribute : attributes) {
      if (attribute.name.space == xml_space && attribute.name.local == "base") {
        scope.base = iri_of_attribute(scope.base, attribute.value);
      } else if (attribute.name.space == xml_space && attribute.name.local == "lang") {
        scope.language = attribute.value;
      } else {
        others.push_back(attribute);
      }
    }
    if (name.space != vocabulary::rdf || name.local != "RDF") return scopes_.push_back(std::move(scope));
    others.push_back({{xml_space, "base", "xml"}, scope.base});
    others.push_back({{xml_space, "lang", "xml"}, scope.language});
    depth_ = 1;
    inner_.start(name, others, place);
  }

  void text(std::string_view characters, const char* place) override {
    if (depth_ > 0) inner_.text(characters, place);
  }

  void aside(std::string_view markup) override {
    if (depth_ > 0) inner_.aside(markup);
  }

  void end() override {
    if (depth_ == 0) return scopes_.pop_back();
    --depth_;
    inner_.end();
  }

  void spoil() override {
    if (depth_ > 0) inner_.spoil();
  }

  [[nodiscard]] bool has_text() const override { return depth_ > 0 && inner_.has_text(); }

 private:
  static constexpr std::string_view xml_space = "http://www.w3.org/XML/1998/namespace";

  struct Scope {
    std::string base, language;
  };

  Document& document_;
  XmlHandler& inner_;
  std::vector<Scope> scopes_;  ///< One for the document, then one for each open element outside `rdf:RDF`.
  std::size_t depth_ = 0;      ///< Open elements from `rdf:RDF` inward.
};

}  // namespace

void parse_embedded_rdf(Document& document, XmlHandler& handler) {
  EmbeddedRdfFilter filter(document, handler);
  parse_xml(document, filter);
}

}  // namespace wend::rdf
