#pragma once

#include <memory>

#include "base/text.hpp"
#include "sparql/result_writer.hpp"

/// The writers of the result formats.
namespace wend::sparql::results {

std::unique_ptr<ResultWriter> make_json_writer(const Head& head);
std::unique_ptr<ResultWriter> make_xml_writer(const Head& head);
/// TSV or CSV.
std::unique_ptr<ResultWriter> make_separated_writer(Format format, const Head& head, bool spreadsheet);
/// `width` is that of the terminal, or 0.
std::unique_ptr<ResultWriter> make_table_writer(const Head& head, std::size_t width);
/// Writes `true` or `false`, for the formats that have no way to answer an ASK.
std::unique_ptr<ResultWriter> make_boolean_writer();
std::unique_ptr<ResultWriter> make_turtle_writer(const Head& head);
std::unique_ptr<ResultWriter> make_ntriples_writer();
std::unique_ptr<ResultWriter> make_jsonld_writer();
std::unique_ptr<ResultWriter> make_rdfxml_writer();
std::unique_ptr<ResultWriter> with_controls_escaped(std::unique_ptr<ResultWriter> writer, Escape escape);

/// What JSON and XML call this kind of term.
inline std::string_view kind_name(rdf::TermView term) {
  return term.is_iri() ? "uri" : term.is_blank() ? "bnode" : term.is_triple() ? "triple" : "literal";
}

}  // namespace wend::sparql::results
