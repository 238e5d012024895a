#include "rdf/readers/html/scripts.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "rdf/readers/limits.hpp"
#include "rdf/readers/rdfxml.hpp"
#include "rdf/readers/turtle.hpp"
#include "rdf/triple_term.hpp"

namespace wend::rdf::html {
namespace {

using Marks = std::initializer_list<std::string_view>;

std::string_view without_leading(std::string_view text, Marks marks) {
  while (true) {
    const auto* mark = std::ranges::find_if(marks, [text](std::string_view each) { return text.starts_with(each); });
    if (mark == marks.end()) return text;
    text = ascii::trim(text.substr(mark->size()));
  }
}

std::string_view without_trailing(std::string_view text, Marks marks) {
  while (true) {
    const auto* mark = std::ranges::find_if(marks, [text](std::string_view each) { return text.ends_with(each); });
    if (mark == marks.end()) return text;
    text = ascii::trim(text.substr(0, text.size() - mark->size()));
  }
}

std::string_view unwrapped_json(std::string_view script) {
  // Marks that are followed by anything but JSON are the start of a real comment, which the parser skips.
  const std::string_view rest = without_leading(script, {"//", "/*", "*/", "<!--", "-->", "<![CDATA[", ">"});
  if (rest.empty() || rest.starts_with('{') || rest.starts_with('[')) script = rest;
  script = without_leading(script, {"<!--", "<![CDATA["});
  const std::string_view start = without_trailing(script, {";", "//", "/*", "*/", "-->", "]]>", "<!"});
  return start.ends_with('}') || start.ends_with(']') ? start : without_trailing(script, {"-->", "]]>"});
}

}  // namespace

std::string_view unwrapped(std::string_view script, Syntax syntax) {
  script = ascii::trim(script);
  if (syntax == Syntax::jsonld) return unwrapped_json(script);
  if (syntax == Syntax::rdfxml && !script.starts_with("<![CDATA[")) return script;
  return without_trailing(without_leading(script, {"<!--", "<![CDATA["}), {"-->", "]]>"});
}

void read_piece(Document& page, std::string_view piece, Syntax syntax, std::string_view base, std::size_t number) {
  const std::string label_start = "p" + std::to_string(number) + "_";
  const auto relabel = [&](TermView blank) { return Term::blank(label_start + std::string(blank.value)); };
  const auto relabelled = [&relabel](TermView term, Term& room) {
    return holds_blank_node(term) ? (room = replace_blank_nodes(term, relabel)).view() : term;
  };
  Term subject_room, object_room;
  const TripleSink sink = [&](TermView subject, TermView predicate, TermView object) {
    page.give(relabelled(subject, subject_room), predicate, relabelled(object, object_room));
  };
  Source source = page.source();
  source.base = base;
  if (source.on_graph) source.on_graph = [&](TermView name) { page.set_graph(relabelled(name, subject_room)); };
  Reading reading;
  Document document(piece, source, sink, reading);
  syntax == Syntax::rdfxml ? read_rdfxml(document) : read_turtle(syntax, document);
  page.set_graph({});

  if (page.reading().errors.size() >= limits::listed_errors) return;
  const auto in_page = [&](Error fault) {
    const Error start = error_at(page.text(), static_cast<std::size_t>(place_of(piece) - place_of(page.text())), "");
    if (fault.line == 1 && fault.column > 0) fault.column += start.column - 1;
    fault.line = std::max(fault.line, 1U) + start.line - 1;
    return fault;
  };
  for (Error& error : reading.errors) page.fail(in_page(std::move(error)));
  if (page.reading().repairs.size() >= limits::listed_errors) return;
  for (Error& repair : reading.repairs) page.repair(in_page(std::move(repair)));
}

}  // namespace wend::rdf::html
