#include "rdf/readers/html/page.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/html/lexer.hpp"
#include "rdf/readers/html/microdata.hpp"
#include "rdf/readers/html/rdfa.hpp"
#include "rdf/readers/html/references.hpp"
#include "rdf/readers/html/scripts.hpp"
#include "rdf/readers/jsonld/jsonld.hpp"
#include "rdf/readers/syntax.hpp"

namespace wend::rdf {
namespace {

/// The URL in the content of `<meta http-equiv="refresh">`, such as `0; url=next.html`. Empty if it names none.
std::string_view refresh_target(std::string_view content) {
  content = ascii::trim(content.substr(std::min(content.find_first_not_of("0123456789. \t\r\n;,"), content.size())));
  if (const std::string_view rest = ascii::trim(content.substr(std::min<std::size_t>(3, content.size())));
      ascii::equals_in_any_case(content.substr(0, 3), "url") && rest.starts_with('=')) {
    content = ascii::trim(rest.substr(1));
  }
  if (!content.starts_with('"') && !content.starts_with('\'')) return content;
  return content.substr(1, content.find(content.front(), 1) - 1);
}

/// Whether a word of `rel` means something to RDFa even with no `vocab`.
bool has_rdfa_relation(std::string_view rel) {
  return rel.find(':') != std::string_view::npos || ascii::to_lower(rel).find("license") != std::string::npos;
}

bool may_be_rdfa_copy(html::Attributes::Value names) { return names && names->find("copy") != std::string_view::npos; }

/// What one pass over the tags of a page finds.
class Survey {
 public:
  explicit Survey(std::string_view text) : rdfxml_end_(place_of(text)) {
    html::Lexer lexer(text);
    while (true) {
      const html::Token token = lexer.next();
      if (token.kind == html::Token::Kind::end) break;
      if (token.kind != html::Token::Kind::start_tag) continue;
      const html::Attributes& has = token.attributes;
      has_rdfa = has_rdfa || has.property || has.type_of || has.vocab || has.about || has.resource || has.rev ||
                 (has.rel && has_rdfa_relation(*has.rel));
      copies_properties =
          copies_properties || may_be_rdfa_copy(has.property) || may_be_rdfa_copy(has.rel) || may_be_rdfa_copy(has.rev);
      has_microdata = has_microdata || has.item_scope;
      if (token.name == "base" && has.href && !base) base = decoder_.attribute(*has.href);
      if (token.name == "link" && has.href && has.rel) note_link(has);
      if (token.name == "meta" && has.http_equiv && has.content) note_refresh(has);
      if (token.name == "rdf:rdf") note_rdfxml(text, token);
      if (token.name == "script" && !token.closes_itself) note_script(syntax_of(has.type), lexer.next().source);
    }
  }

  std::optional<std::string> base;
  std::vector<std::string_view> jsonld_scripts;
  std::vector<std::pair<std::string_view, Syntax>> pieces;  ///< In other syntaxes.
  std::optional<std::string> best_alternate;
  std::vector<std::string> descriptions;
  std::string refresh;
  bool refreshes_at_once = false;
  bool has_rdfa = false, copies_properties = false, has_microdata = false;

 private:
  Syntax syntax_of(html::Attributes::Value type) { return syntax_of_media_type(decoder_.attribute(type.value_or(""))); }

  void note_script(Syntax syntax, std::string_view content) {
    if (syntax == Syntax::jsonld) {
      jsonld_scripts.push_back(html::unwrapped(content, syntax));
    } else if (syntax != Syntax::unknown && syntax != Syntax::html) {
      pieces.emplace_back(html::unwrapped(content, syntax), syntax);
    }
  }

  /// An `rdf:RDF` element that declares its namespaces is read by itself. Else the whole page has to be XML.
  void note_rdfxml(std::string_view page, const html::Token& tag) {
    if (place_of(tag.source) < rdfxml_end_) return;
    constexpr std::string_view end_tag = "</rdf:RDF>";
    const std::string_view rest(place_of(tag.source), page.data() + page.size());
    const std::size_t end = rest.find(end_tag);
    const bool stands_alone = end != std::string_view::npos && !tag.attributes.namespaces.empty();
    const std::string_view piece = stands_alone ? rest.substr(0, end + end_tag.size()) : page;
    rdfxml_end_ = piece.data() + piece.size();
    if (end != std::string_view::npos) pieces.emplace_back(piece, Syntax::rdfxml);
  }

  void note_refresh(const html::Attributes& has) {
    if (!refresh.empty() || !ascii::equals_in_any_case(ascii::trim(*has.http_equiv), "refresh")) return;
    const std::string content = decoder_.attribute(*has.content);
    refresh = refresh_target(content);
    refreshes_at_once = ascii::trim(content).starts_with('0');
  }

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
  const char* rdfxml_end_;
};

}  // namespace

void read_html(Document& document) {
  Survey page(document.text());
  const std::string base(without_fragment(iri_of_attribute(document.source().base, page.base.value_or(""))));
  Reading& reading = document.reading();
  read_jsonld(document, page.jsonld_scripts, base);
  if (!reading.missing_contexts.empty()) return;
  for (std::size_t i = 0; i < page.pieces.size() && document.spend(base.size()); ++i) {
    html::read_piece(document, page.pieces[i].first, page.pieces[i].second, base, i);
  }
  const auto rdfa = page.has_rdfa ? html::rdfa_reader(document, base, page.copies_properties) : nullptr;
  const auto microdata = page.has_microdata ? html::microdata_reader(document, base) : nullptr;
  std::vector<html::ElementHandler*> handlers{rdfa.get(), microdata.get()};
  std::erase(handlers, nullptr);
  html::walk_elements(document, handlers);

  // A page with data that moves on after a while is a slide show or a time-out, and no redirect.
  if (!page.refresh.empty() && (page.refreshes_at_once || document.triples() == 0)) {
    page.descriptions.insert(page.descriptions.begin(), page.refresh);
  }
  if (page.best_alternate) page.descriptions.insert(page.descriptions.begin(), *page.best_alternate);
  for (const std::string& link : page.descriptions) {
    if (document.spend(base.size())) reading.alternates.push_back(iri_of_attribute(base, link));
  }
  reading.is_rdf =
      document.triples() > 0 || !page.jsonld_scripts.empty() || !page.pieces.empty() || !reading.errors.empty();
}

}  // namespace wend::rdf
