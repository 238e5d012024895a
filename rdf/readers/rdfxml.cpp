#include "rdf/readers/rdfxml.hpp"

#include <deque>
#include <unordered_set>
#include <vector>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/embedded_rdf.hpp"
#include "rdf/readers/rdfxml_attributes.hpp"
#include "rdf/readers/syntax.hpp"
#include "rdf/readers/xml_literal.hpp"
#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

std::string in_rdf(std::string_view local) { return std::string(vocabulary::rdf).append(local); }

/// The grammar of RDF 1.2 XML Syntax, as a stack of open elements.
class RdfXmlReader final : public XmlHandler {
 public:
  explicit RdfXmlReader(Document& document) : document_(document) {
    frames_.push_back({.content = Content::nodes,
                       .base = document.source().base,
                       .is_1_2 = announces_1_2(document.source().media_type)});
  }

  void start(const XmlName& name, std::span<const XmlAttribute> attributes, const char* place) override {
    Frame& parent = frames_.back();
    if (parent.content == Content::xml) return literal_.start(name, attributes);
    Frame& frame = frames_.emplace_back();
    if (parent.content == Content::skipped) return;
    const auto started =
        RdfAttributes::of(attributes, parent.is_1_2).and_then([&](const RdfAttributes& roles) -> Result<> {
          inherit(frame, parent, roles);
          if (frames_.size() == 2 && rdf_name(name) == "RDF") {
            frame.content = Content::nodes;
            return {};
          }
          frame.place = place;
          if (!is_absolute(name.space))
            return failure("the element " + quote(name.local) + " has no absolute namespace");
          return parent.content == Content::properties ? property_element(name, roles, frame, parent)
                                                       : node_element(name, roles, frame, parent);
        });
    if (started) return;
    document_.fail_at(place, started.error().message);
    frame.content = Content::skipped;
    parent.spoiled = true;
  }

  void text(std::string_view characters, const char* place) override {
    Frame& frame = frames_.back();
    if (frame.content == Content::xml) return literal_.text(characters);
    if (frame.content == Content::object) {
      frame.text += characters;
    } else if (frame.content != Content::skipped && !ascii::trim(characters).empty()) {
      document_.fail_at(place, "unexpected text " + quote(ascii::trim(characters)));
    }
  }

  void aside(std::string_view markup) override {
    if (frames_.back().content == Content::xml) literal_.aside(markup);
  }

  void end() override {
    if (literal_.in_element()) return literal_.end();
    const Frame& frame = frames_.back();
    if (frame.content == Content::xml) {
      const std::string xml = literal_.take();
      if (!frame.spoiled) give_statement(frame, TermView::literal(xml, in_rdf("XMLLiteral")));
    } else if (frame.content == Content::collection) {
      add_cell(frame, TermView::iri(vocabulary::rdf_nil));
    } else if (frame.content == Content::triple) {
      end_triple_term(frame);
    } else if (frame.content == Content::object && !frame.spoiled) {
      give_statement(
          frame, frame.datatype.empty() ? string_in(frame, frame.text) : TermView::literal(frame.text, frame.datatype));
    }
    frames_.pop_back();
  }

  void spoil() override { frames_.back().spoiled = true; }
  [[nodiscard]] bool has_text() const override { return !ascii::trim(frames_.back().text).empty(); }

 private:
  /// What an element may hold.
  enum class Content { skipped, nodes, properties, object, collection, xml, triple, nothing };

  struct Frame {
    Content content = Content::skipped;
    std::string_view base;
    std::string_view language;
    std::string_view direction;
    bool is_1_2 = false;
    const char* place = nullptr;
    std::string own_base;
    std::string own_language;
    Term node;  ///< The subject of the properties inside, or the last cell of a collection.
    std::size_t members = 0;
    bool spoiled = false;

    // For a property element:
    TermView subject;
    std::string predicate;
    std::string reification;
    Term reifier;
    std::string datatype;
    std::string text;
  };

  /// Gathers the triples within an element of the parse type "Triple", of which there must be one.
  struct OpenTripleTerm {
    Term term;
    std::size_t triples = 0;
  };

  void inherit(Frame& frame, const Frame& parent, const RdfAttributes& roles) {
    if (roles.base) frame.own_base = iri(parent, *roles.base);
    if (roles.language) frame.own_language = language_of_attribute(*roles.language);
    frame.base = roles.base ? frame.own_base : parent.base;
    frame.language = roles.language ? frame.own_language : parent.language;
    frame.direction = !roles.direction           ? parent.direction
                      : roles.direction == "ltr" ? "ltr"
                      : roles.direction == "rtl" ? "rtl"
                                                 : std::string_view{};
    frame.is_1_2 = roles.is_1_2;
  }

  /// It lasts until the next call.
  TermView string_in(const Frame& frame, std::string_view text) {
    if (frame.language.empty() || frame.direction.empty() || !frame.is_1_2)
      return TermView::tagged(text, frame.language);
    return TermView::tagged(text, directed_language_.assign(frame.language).append("--").append(frame.direction));
  }

  Result<> node_element(const XmlName& name, const RdfAttributes& roles, Frame& frame, Frame& parent) {
    if (is_syntax_term(name) || rdf_name(name) == "li")
      return failure(quote(name.local) + " cannot name a node element");
    if (parent.content == Content::nothing || !parent.datatype.empty() || !ascii::trim(parent.text).empty()) {
      return failure("the property has a value already, so it cannot hold " + quote(name.local));
    }
    if (roles.resource || roles.datatype || roles.parse_type || roles.annotation || roles.annotation_node_id) {
      return failure("a node element cannot have rdf:resource, rdf:datatype, rdf:parseType or an annotation");
    }
    if (roles.id ? roles.about || roles.node_id : roles.about && roles.node_id) {
      return failure("a node element can have only one of rdf:ID, rdf:about and rdf:nodeID");
    }
    if (roles.id) {
      auto declared = declare(frame, *roles.id);
      if (!declared) return failure(declared.error());
      frame.node = {TermKind::iri, std::move(*declared)};
    } else {
      frame.node = node_of(frame, roles.about, roles.node_id);
    }
    frame.content = Content::properties;
    attach(frame.node.view(), parent);
    if (rdf_name(name) != "Description") give(frame.node.view(), vocabulary::rdf_type, TermView::iri(iri_of(name)));
    give_property_attributes(roles, frame);
    return {};
  }

  void attach(TermView node, Frame& parent) {
    if (parent.content == Content::object) {
      give_statement(parent, node);
      parent.content = Content::nothing;
    } else if (parent.content == Content::collection) {
      Term cell = document_.new_blank();
      add_cell(parent, cell.view());
      give(cell.view(), vocabulary::rdf_first, node);
      parent.node = std::move(cell);
    }
  }

  void add_cell(const Frame& collection, TermView cell) {
    if (collection.node.view().bound()) {
      give(collection.node.view(), vocabulary::rdf_rest, cell);
    } else {
      give_statement(collection, cell);
    }
  }

  Result<> property_element(const XmlName& name, const RdfAttributes& roles, Frame& frame, Frame& parent) {
    if (is_syntax_term(name) || rdf_name(name) == "Description") {
      return failure(quote(name.local) + " cannot name a property element");
    }
    const bool names_object = roles.resource || roles.node_id || !roles.properties.empty();
    if (roles.about || (roles.resource && roles.node_id) || (roles.annotation && roles.annotation_node_id) ||
        (roles.parse_type && (names_object || roles.datatype))) {
      return failure("the attributes of " + quote(name.local) + " cannot stand together on a property element");
    }
    frame.subject = parent.node.view();
    frame.predicate = rdf_name(name) == "li" ? in_rdf("_" + std::to_string(++parent.members)) : iri_of(name);
    if (roles.id) {
      auto declared = declare(frame, *roles.id);
      if (!declared) return failure(declared.error());
      frame.reification = std::move(*declared);
    }
    if (roles.annotation || roles.annotation_node_id)
      frame.reifier = node_of(frame, roles.annotation, roles.annotation_node_id);
    if (roles.parse_type == "Triple" && frame.is_1_2) {
      if (open_triple_terms_.size() == max_triple_term_depth) return failure(triple_term_too_deep());
      frame.content = Content::triple;
      open_triple_terms_.emplace_back();
    } else if (names_object || roles.parse_type == "Resource") {
      frame.content = names_object ? Content::nothing : Content::properties;
      frame.node = node_of(frame, roles.resource, roles.node_id);
      give_statement(frame, frame.node.view());
      give_property_attributes(roles, frame);
    } else if (roles.parse_type) {
      frame.content = roles.parse_type == "Collection" ? Content::collection : Content::xml;
      if (roles.parse_type == "Triple") {
        document_.repair(
            {R"(rdf:parseType="Triple" gives an XML literal, as in RDF 1.1, since no rdf:version announces 1.2)"});
      }
    } else {
      frame.content = Content::object;
      if (roles.datatype) frame.datatype = iri(frame, *roles.datatype);
    }
    return {};
  }

  void end_triple_term(const Frame& property) {
    const OpenTripleTerm found = std::move(open_triple_terms_.back());
    open_triple_terms_.pop_back();
    if (found.triples == 1 && !property.spoiled) return give_statement(property, found.term.view());
    if (!property.spoiled)
      document_.fail_at(property.place, "a triple term must hold one triple, not " + std::to_string(found.triples));
  }

  void give_property_attributes(const RdfAttributes& roles, const Frame& frame) {
    for (const auto& [name, value] : roles.properties) {
      if (rdf_name(name) == "type") {
        give(frame.node.view(), vocabulary::rdf_type, TermView::iri(iri(frame, value)));
      } else if (is_absolute(name.space)) {
        give(frame.node.view(), iri_of(name), string_in(frame, value));
      }
    }
  }

  void give_statement(const Frame& property, TermView object) {
    give(property.subject, property.predicate, object);
    if (property.reifier.view().bound()) give_annotation(property, object);
    if (property.reification.empty()) return;
    const TermView statement = TermView::iri(property.reification);
    give(statement, vocabulary::rdf_type, TermView::iri(in_rdf("Statement")));
    give(statement, in_rdf("subject"), property.subject);
    give(statement, in_rdf("predicate"), TermView::iri(property.predicate));
    give(statement, in_rdf("object"), object);
  }

  void give_annotation(const Frame& property, TermView object) {
    if (triple_term_depth(object) == max_triple_term_depth)
      return document_.fail_at(property.place, triple_term_too_deep());
    give(property.reifier.view(), vocabulary::rdf_reifies,
         triple_term(property.subject, TermView::iri(property.predicate), object).view());
  }

  void give(TermView subject, std::string_view predicate, TermView object) {
    if (open_triple_terms_.empty()) return document_.give(subject, TermView::iri(predicate), object);
    OpenTripleTerm& open = open_triple_terms_.back();
    if (++open.triples > 1) return;
    open.term = triple_term(subject, TermView::iri(predicate), object);
    document_.spend(open.term.value.size());
  }

  /// The IRI of an rdf:ID. On the web, a second use of one does no harm.
  Result<std::string> declare(const Frame& frame, std::string_view id) {
    std::string declared = iri(frame, std::string("#").append(id));
    if (document_.source().strict && !declared_.insert(declared).second) {
      return failure("rdf:ID " + quote(id) + " is used twice");
    }
    return declared;
  }

  Term node_of(const Frame& frame, RdfAttributes::Value reference, RdfAttributes::Value label) {
    if (reference) return {TermKind::iri, iri(frame, *reference)};
    return label ? Term::blank(blank_label(*label)) : document_.new_blank();
  }

  std::string iri(const Frame& frame, std::string_view reference) {
    document_.spend(frame.base.size());
    return iri_of_attribute(frame.base, reference);
  }

  static std::string iri_of(const XmlName& name) {
    std::string joined;
    joined.reserve(name.space.size() + name.local.size());
    return percent_encode(std::move(joined.append(name.space).append(name.local)));
  }

  Document& document_;
  std::deque<Frame> frames_;  ///< A deque, since frames hold views of those below.
  XmlLiteral literal_;
  std::vector<OpenTripleTerm> open_triple_terms_;
  std::string directed_language_;
  std::unordered_set<std::string> declared_;
};

}  // namespace

void read_rdfxml(Document& document) {
  RdfXmlReader reader(document);
  wraps_rdfxml(document.text()) ? parse_embedded_rdf(document, reader) : parse_xml(document, reader);
}

}  // namespace wend::rdf
