#include "rdf/readers/html/page.hpp"

#include <optional>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/html/lexer.hpp"
#include "rdf/readers/html/rdfa.hpp"
#include "rdf/readers/html/references.hpp"
#include "rdf/readers/jsonld/jsonld.hpp"
#include "rdf/readers/syntax.hpp"

namespace wend::rdf {
namespace {

/// Takes off the comment or CDATA marks that hide a script from old browsers and from XML parsers.
std::string_view unwrapped(std::string_view script) {
  script = ascii::trim(script);
  for (const std::string_view mark : {"//", "<!--", "<![CDATA["}) {
    if (script.starts_with(mark)) script = ascii::trim(script.substr(mark.size()));
  }
  for (const std::string_view mark : {";", "-->", "]]>", "//"}) {
    if (script.ends_with(mark)) script = ascii::trim(script.substr(0, script.size() - mark.size()));
  }
  return script;
}

/// What one pass over the tags of a page finds.
class Survey {
 public:
  explicit Survey(std::string_view text) {
    html::Lexer lexer(text);
    for (html::Token token = lexer.next(); token.kind != html::Token::Kind::end; token = lexer.next()) {
      if (token.kind != html::Token::Kind::start_tag) continue;
      const html::Attributes& has = token.attributes;
      has_rdfa = has_rdfa || has.property || has.type_of || has.vocab || has.about || has.resource ||
                 has.rel.value_or("").find(':') != std::string_view::npos || has.rev;
      if (token.name == "base" && has.href && !base) base = decoder_.attribute(*has.href);
      if (token.name == "link" && has.href && has.rel) note_link(has);
      if (token.name == "script" && !token.closes_itself && syntax_of(has.type) == Syntax::jsonld) {
        scripts.push_back(unwrapped(lexer.next().source));
      }
    }
  }

  std::optional<std::string> base;
  std::vector<std::string_view> scripts;
  std::optional<std::string> best_alternate;
  std::vector<std::string> descriptions;
  bool has_rdfa = false;

 private:
  Syntax syntax_of(html::Attributes::Value type) { return syntax_of_media_type(decoder_.attribute(type.value_or(""))); }

  void note_link(const html::Attributes& has) {
    const Syntax syntax = syntax_of(has.type);
    const bool is_data = syntax != Syntax::unknown && syntax != Syntax::html;
    for (const std::string_view word : html::words_of(*has.rel)) {
      const std::string rel = ascii::to_lower(word);
      if (rel == "alternate" && is_data && syntax < best_syntax_) {
        best_alternate = decoder_.attribute(*has.href);
        best_syntax_ = syntax;
      } else if (is_data ? rel == "describedby" || rel == "meta" : rel == "describedby" && !has.type) {
        descriptions.push_back(decoder_.attribute(*has.href));
        return;
      }
    }
  }

  html::ReferenceDecoder decoder_;
  Syntax best_syntax_ = Syntax::html;
};

}  // namespace

void read_html(Document& document) {
  Survey page(document.text());
  const std::string base(without_fragment(iri_of_attribute(document.source().base, page.base.value_or(""))));
  Reading& reading = document.reading();
  read_jsonld(document, page.scripts, base);
  if (!reading.missing_contexts.empty()) return;
  if (page.has_rdfa) html::read_rdfa(document, base);

  if (page.best_alternate) page.descriptions.insert(page.descriptions.begin(), *page.best_alternate);
  for (const std::string& link : page.descriptions) {
    if (document.spend(base.size())) reading.alternates.push_back(iri_of_attribute(base, link));
  }
  reading.is_rdf = document.triples() > 0 || !page.scripts.empty() || !reading.errors.empty();
}

}  // namespace wend::rdf
