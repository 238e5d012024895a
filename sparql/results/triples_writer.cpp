#include "rdf/graph_writer.hpp"
#include "rdf/text.hpp"
#include "sparql/results/writers.hpp"

namespace wend::sparql::results {
namespace {

rdf::GraphSyntax graph_syntax_of(Format format) {
  if (format == Format::turtle) return rdf::GraphSyntax::turtle;
  return format == Format::jsonld ? rdf::GraphSyntax::jsonld : rdf::GraphSyntax::ntriples;
}

class TriplesWriter final : public ResultWriter {
 public:
  TriplesWriter(Format format, const Head& head)
      : has_comments_(format != Format::jsonld),
        graph_(rdf::make_graph_writer(graph_syntax_of(format), head.prefixes)) {}

  void begin(std::string& out) override { graph_->begin(out); }

  void row(std::string& out, std::span<const rdf::TermView> terms, bool /*guessed*/) override {
    graph_->triple(out, terms[0], terms[1], terms[2]);
  }

  void end(std::string& out, std::string_view caveat) override {
    graph_->end(out);
    if (has_comments_ && !caveat.empty()) out.append("# Incomplete: ").append(rdf::printable(caveat)) += '\n';
  }

 private:
  bool has_comments_;
  std::unique_ptr<rdf::GraphWriter> graph_;
};

}  // namespace

std::unique_ptr<ResultWriter> make_triples_writer(Format format, const Head& head) {
  return std::make_unique<TriplesWriter>(format, head);
}

}  // namespace wend::sparql::results
