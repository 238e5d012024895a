#include "sparql/result_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sparql/results/writers.hpp"
#include "sparql/unicode.hpp"

namespace wend::sparql {
namespace {

struct FormatName {
  std::string_view name, media_type;
};

/// In the order of `Format`.
constexpr auto format_names = std::to_array<FormatName>({
    {"table", "text/plain"},
    {"tsv", "text/tab-separated-values"},
    {"csv", "text/csv"},
    {"json", "application/sparql-results+json"},
    {"xml", "application/sparql-results+xml"},
    {"turtle", "text/turtle"},
    {"ntriples", "application/n-triples"},
    {"jsonld", "application/ld+json"},
    {"rdfxml", "application/rdf+xml"},
});

}  // namespace

std::optional<Format> format_named(std::string_view name) {
  const auto* found = std::ranges::find_if(
      format_names, [&](const FormatName& format) { return equal_ignoring_case(format.name, name); });
  if (found == format_names.end()) return std::nullopt;
  return static_cast<Format>(found - format_names.begin());
}

std::string_view media_type_of(Format format) { return format_names.at(static_cast<std::size_t>(format)).media_type; }

Result<std::unique_ptr<ResultWriter>> make_writer(Format format, const Head& head) {
  if (format >= Format::turtle) {
    if (head.form == QueryForm::construct || head.form == QueryForm::describe) {
      return format == Format::rdfxml ? results::make_rdfxml_writer() : results::make_triples_writer(format, head);
    }
    return failure(
        fmt::format("{} is a format for the graphs of CONSTRUCT and DESCRIBE; this query needs table, tsv, "
                    "csv, json or xml",
                    format_names.at(static_cast<std::size_t>(format)).name));
  }
  if (format == Format::json) return results::make_json_writer(head);
  if (format == Format::xml) return results::make_xml_writer(head);
  if (head.form == QueryForm::ask) return results::make_boolean_writer();
  return format == Format::table ? results::make_table_writer(head) : results::make_separated_writer(format, head);
}

}  // namespace wend::sparql
