#include "query/diagnosis/store_dump.hpp"

#include "base/text.hpp"
#include "query/outbox.hpp"
#include "sparql/term_text.hpp"

namespace wend::query {

StoreDump::StoreDump(const Environment& environment)
    : store_(environment.store),
      query_(environment.query),
      is_trig_(environment.request.save_format == protocol::SaveFormat::trig),
      is_in_named_graph_(store_.triples.size()) {}

protocol::Saved StoreDump::next(std::uint64_t most) {
  protocol::Saved piece;
  for (rdf::Quad quad{}; piece.count < most && piece.text.size() < full_event_bytes; ++piece.count) {
    is_done_ = !next_quad(quad);
    if (is_done_) break;
    is_trig_ ? append_trig(piece.text, quad) : append_nquad(piece.text, quad);
  }
  if (is_done_ && last_[0] != rdf::no_term) piece.text += " .\n}\n";
  escape_controls(piece.text, Escape::backslash);
  piece.is_last = is_done_;
  return piece;
}

bool StoreDump::next_quad(rdf::Quad& quad) {
  if (quads_written_ < store_.quads.size()) {
    quad = store_.quads[quads_written_++];
    const rdf::Position in_default = store_.triples.first(rdf::masked(quad, rdf::triple_mask));
    if (in_default < store_.triples.size()) is_in_named_graph_[in_default] = true;
    return true;
  }
  while (triples_written_ < store_.triples.size() && is_in_named_graph_[triples_written_]) ++triples_written_;
  if (triples_written_ == store_.triples.size()) return false;
  quad = store_.triples[triples_written_++];
  return true;
}

void StoreDump::append_nquad(std::string& out, const rdf::Quad& quad) const {
  for (const rdf::TermId id : quad) {
    if (id == rdf::no_term) continue;
    rdf::append_ntriples(out, store_.dictionary[id]);
    out += ' ';
  }
  out += ".\n";
}

void StoreDump::append_trig(std::string& out, const rdf::Quad& quad) {
  const auto append = [&](rdf::TermId id, std::string_view after) {
    sparql::append_term(out, store_.dictionary[id], query_.prefixes);
    out += after;
  };
  const bool is_first = last_[0] == rdf::no_term;
  const bool same_graph = !is_first && quad[3] == last_[3];
  if (is_first) {
    for (const auto& [prefix, iri] : query_.prefixes) {
      out += "@prefix " + prefix + ": " + rdf::to_ntriples(rdf::TermView::iri(iri)) + " .\n";
    }
  }
  if (!same_graph) {
    out += is_first ? "" : " .\n}\n";
    append(quad[3], quad[3] == rdf::no_term ? "{\n  " : " {\n  ");
  }
  if (same_graph && quad[0] == last_[0]) {
    out += " ;\n    ";
  } else {
    out += same_graph ? " .\n  " : "";
    append(quad[0], " ");
  }
  append(quad[1], " ");
  append(quad[2], "");
  last_ = quad;
}

}  // namespace wend::query
