#include "rdf/readers/syntax.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "base/ascii.hpp"
#include "rdf/readers/turtle_lexer.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

struct Label {
  std::string_view text;
  Syntax syntax;
};

constexpr auto media_types = std::to_array<Label>({
    {"text/turtle", Syntax::turtle},
    {"application/n-triples", Syntax::ntriples},
    {"application/n-quads", Syntax::nquads},
    {"application/trig", Syntax::trig},
    {"application/rdf+xml", Syntax::rdfxml},
    {"application/ld+json", Syntax::jsonld},
    {"text/html", Syntax::html},
    {"application/xhtml+xml", Syntax::html},
    {"application/activity+json", Syntax::jsonld},
    {"application/turtle", Syntax::turtle},
    {"application/x-turtle", Syntax::turtle},
    {"application/x-trig", Syntax::trig},
    {"text/n3", Syntax::turtle},
    {"text/rdf+n3", Syntax::turtle},
    {"text/x-nquads", Syntax::nquads},
});

constexpr auto extensions = std::to_array<Label>({
    {"ttl", Syntax::turtle},
    {"turtle", Syntax::turtle},
    {"n3", Syntax::turtle},
    {"nt", Syntax::ntriples},
    {"ntriples", Syntax::ntriples},
    {"nq", Syntax::nquads},
    {"nquads", Syntax::nquads},
    {"trig", Syntax::trig},
    {"rdf", Syntax::rdfxml},
    {"jsonld", Syntax::jsonld},
    {"html", Syntax::html},
    {"htm", Syntax::html},
    {"xhtml", Syntax::html},
});

/// How much of a text is searched for a sign of its syntax, from its first token on.
constexpr std::size_t sniffed_size = 16384;

Syntax find_label(std::span<const Label> labels, std::string_view text) {
  const auto found = std::ranges::find_if(labels, [text](Label l) { return ascii::equals_in_any_case(text, l.text); });
  return found == labels.end() ? Syntax::unknown : found->syntax;
}

std::string_view after(std::string_view text, std::string_view mark) {
  const std::size_t found = text.find(mark);
  return found == std::string_view::npos ? std::string_view{} : text.substr(found + mark.size());
}

/// The first tag of a text that starts with `<`, behind any declarations and comments.
struct RootTag {
  explicit RootTag(std::string_view text) {
    while (text.starts_with("<?") || text.starts_with("<!")) {
      has_html_doctype = has_html_doctype || ascii::equals_in_any_case(text.substr(0, 14), "<!doctype html");
      text = after(text.substr(1), text.starts_with("<!--") ? "-->" : "");
      text = text.substr(std::min(text.find('<'), text.size()));
    }
    if (!text.starts_with('<')) return;
    rest = text;
    tag = text.substr(1, text.find('>') - 1);
    name = tag.substr(0, tag.find_first_of(ascii::spaces));
  }

  /// Any element may be the root of RDF/XML, but Atom, SVG and others declare the namespace for parts of themselves.
  [[nodiscard]] bool is_rdfxml() const {
    return name == "RDF" || name.ends_with(":RDF") ||
           (tag.find(vocabulary::rdf) != std::string_view::npos && tag.find(":about") != std::string_view::npos);
  }

  std::string_view tag, name;
  std::string_view rest;  ///< From the tag to the end of the text. Empty if there is no tag.
  bool has_html_doctype = false;
};

/// For text that starts with `<`. Empty if that opens an IRI and not a tag.
std::optional<Syntax> syntax_of_markup(std::string_view text) {
  const bool has_prolog = text.starts_with("<?xml") || text.starts_with("<!");
  const RootTag root(text);
  if (root.has_html_doctype) return Syntax::html;
  if (root.rest.empty()) return Syntax::unknown;
  for (const std::string_view known : {"html", "head", "body", "script", "meta", "link", "title", "div", "h1"}) {
    if (ascii::equals_in_any_case(root.name, known) &&
        (known == "html" || root.rest.find("</") != std::string_view::npos)) {
      return Syntax::html;
    }
  }
  if (!has_prolog && (root.name == root.tag || root.tag.find('=') == std::string_view::npos)) return std::nullopt;
  return root.is_rdfxml() || wraps_rdfxml(text) ? Syntax::rdfxml : Syntax::unknown;
}

bool starts_json(std::string_view text) {
  const std::string_view inside = ascii::trim(text.substr(1));
  if (text.front() == '{') return inside.starts_with('"') || inside == "}";
  return text.front() == '[' && (inside.starts_with('{') || inside.starts_with('"') || inside == "]");
}

bool is_node_token(const TurtleToken& token) {
  return token.kind == TurtleToken::Kind::iri || token.text.starts_with("_:");
}

Syntax syntax_of_statements(std::string_view text) {
  TurtleLexer lexer(text);
  std::vector<TurtleToken> tokens{lexer.next()};
  // All four syntaxes may start with a version.
  if (ascii::equals_in_any_case(tokens.front().text, "version")) {
    if (lexer.next().kind != TurtleToken::Kind::string) return Syntax::unknown;
    tokens.front() = lexer.next();
  }
  const TurtleToken first = tokens.front();
  for (const std::string_view directive : {"@prefix", "@base", "@version"}) {
    if (ascii::equals_in_any_case(first.text, directive)) return Syntax::trig;
  }
  const bool is_keyword = first.is_sparql_directive() || ascii::equals_in_any_case(first.text, "graph");
  if (is_keyword) return is_node_token(lexer.next()) || is_node_token(lexer.next()) ? Syntax::trig : Syntax::unknown;
  if (!is_node_token(first) && !first.opens() && !first.is('{')) return Syntax::unknown;
  // N-Quads may start with statements of the default graph.
  while (tokens.back().kind != TurtleToken::Kind::end && tokens.back().text.data() < first.text.data() + sniffed_size) {
    const TurtleToken& last = tokens.back();
    if (last.kind == TurtleToken::Kind::punctuation && !last.is('.') && !last.is("<<(") && !last.is(")>>")) break;
    if (last.is('.')) {
      if (count_terms(tokens) == 4) return Syntax::nquads;
      tokens.clear();
    }
    tokens.push_back(lexer.next());
  }
  return Syntax::trig;
}

}  // namespace

Syntax syntax_of_media_type(std::string_view content_type) {
  return find_label(media_types, ascii::trim(content_type.substr(0, content_type.find_first_of(";,"))));
}

Syntax syntax_of_name(std::string_view name) {
  if (name.find("://") != std::string_view::npos) name = name.substr(0, name.find_first_of("?#"));
  for (const std::string_view packed : {".gz", ".bz2", ".xz", ".zst"}) {
    const std::size_t stem = name.size() - std::min(name.size(), packed.size());
    if (ascii::equals_in_any_case(name.substr(stem), packed)) name = name.substr(0, stem);
  }
  const std::size_t dot = name.rfind('.');
  return dot == std::string_view::npos ? Syntax::unknown : find_label(extensions, name.substr(dot + 1));
}

Syntax syntax_of_content(std::string_view text) {
  text = ascii::trim(text);
  if (text.empty()) return Syntax::unknown;
  if (starts_json(text)) return Syntax::jsonld;
  if (const auto markup = text.front() == '<' && !text.starts_with("<<") ? syntax_of_markup(text) : std::nullopt)
    return *markup;
  return syntax_of_statements(text);
}

bool wraps_rdfxml(std::string_view text) {
  const RootTag root(ascii::trim(text));
  const auto has = [&root](std::string_view part) { return root.rest.find(part) != std::string_view::npos; };
  return !root.is_rdfxml() && (has(":RDF>") || has("</RDF>")) && has(vocabulary::rdf);
}

std::string_view unsupported_syntax(std::string_view content_type, std::string_view text) {
  const std::string type = ascii::to_lower(ascii::trim(content_type.substr(0, content_type.find(';'))));
  const RootTag root(ascii::trim(text));
  if (type == "application/trix" || root.name == "TriX") return "TriX";
  if (root.name.ends_with("Ontology") && root.tag.find(vocabulary::owl) != std::string_view::npos) return "OWL/XML";
  if (type == "application/rdf+json") return "RDF/JSON";
  return type == "application/vnd.hdt" || text.starts_with("$HDT") ? "HDT" : "";
}

bool announces_1_2(std::string_view content_type) {
  return content_type.find(';') != std::string_view::npos && is_1_2_or_later(parameter_value(content_type, "version"));
}

std::string_view parameter_value(std::string_view text, std::string_view name) {
  const std::size_t found = ascii::to_lower(text).find(name);
  if (found == std::string_view::npos) return {};
  text = ascii::trim(text.substr(found + name.size()));
  if (!text.starts_with('=')) return {};
  text.remove_prefix(std::min(text.find_first_not_of("= \"'"), text.size()));
  return text.substr(0, text.find_first_of("\"'; />"));
}

}  // namespace wend::rdf
