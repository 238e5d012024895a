#include "sparql/result_writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.hpp"
#include "sparql/results/writers.hpp"

namespace wend::sparql {
namespace {

std::unique_ptr<ResultWriter> writer_of(Format format, const Head& head, const Audience& audience) {
  if (format == Format::turtle) return results::make_turtle_writer(head);
  if (format == Format::ntriples) return results::make_ntriples_writer();
  if (format == Format::jsonld) return results::make_jsonld_writer();
  if (format == Format::rdfxml) return results::make_rdfxml_writer();
  if (format == Format::json) return results::make_json_writer(head);
  if (format == Format::xml) return results::make_xml_writer(head);
  if (head.form == QueryForm::ask) return results::make_boolean_writer();
  return format == Format::table ? results::make_table_writer(head, audience.terminal_width)
                                 : results::make_separated_writer(format, head, audience.spreadsheet);
}

}  // namespace

std::optional<Format> format_named(std::string_view name) {
  const auto* found = std::ranges::find(format_names, ascii::to_lower(name));
  if (found == format_names.end()) return std::nullopt;
  return static_cast<Format>(found - format_names.begin());
}

Result<std::unique_ptr<ResultWriter>> make_writer(Format format, const Head& head, const Audience& audience) {
  if (format >= Format::turtle && !is_graph(head.form)) {
    return failure(fmt::format(
        "{} is a format for the graphs of CONSTRUCT and DESCRIBE; this query needs table, tsv, csv, json or xml",
        format_names.at(static_cast<std::size_t>(format))));
  }
  std::unique_ptr<ResultWriter> writer = writer_of(format, head, audience);
  // CSV has no escapes, so a program would take one for the text.
  if (format == Format::csv && !audience.spreadsheet && audience.terminal_width == 0) return writer;
  const bool is_xml = format == Format::xml || format == Format::rdfxml;
  return results::with_controls_escaped(std::move(writer), is_xml ? Escape::xml : Escape::backslash);
}

}  // namespace wend::sparql
