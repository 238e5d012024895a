#include "protocol/rdf_version.hpp"

namespace wend::protocol {

std::optional<RdfVersion> rdf_version_named(std::string_view name) {
  if (name == "1.1") return RdfVersion::rdf_1_1;
  return name == "1.2" ? std::optional(RdfVersion::rdf_1_2) : std::nullopt;
}

std::optional<Rows> in_rdf_1_1(const Rows& rows) {
  bool changes = false;
  for (rdf::PackedTerms::Reader reader(rows.terms); !changes && !reader.done();) changes = reader.next().needs_1_2();
  if (!changes) return std::nullopt;
  Rows changed{.count = rows.count, .guessed = rows.guessed};
  for (rdf::PackedTerms::Reader reader(rows.terms); !reader.done();) {
    rdf::TermView term = reader.next();
    term.language = term.language_tag();
    changed.terms.push_back(term.is_triple() ? rdf::TermView::literal(rdf::to_ntriples(term)) : term);
  }
  return changed;
}

}  // namespace wend::protocol
