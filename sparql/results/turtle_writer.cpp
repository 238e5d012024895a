#include <utility>

#include "base/text.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/results/writers.hpp"
#include "sparql/term_text.hpp"

namespace wend::sparql::results {
namespace {

void append_caveat_comment(std::string& out, std::string_view caveat) {
  if (!caveat.empty()) out.append("# Incomplete: ").append(printable(caveat)) += '\n';
}

class NTriplesWriter final : public ResultWriter {
 public:
  void begin(std::string& /*out*/) override {}

  void row(std::string& out, std::span<const rdf::TermView> triple, bool /*guessed*/) override {
    for (const rdf::TermView term : triple) {
      rdf::append_ntriples(out, term);
      out += ' ';
    }
    out += ".\n";
  }

  void end(std::string& out, std::string_view caveat) override { append_caveat_comment(out, caveat); }
};

/// Joins neighbouring triples that share a subject, or a subject and a predicate. RDF 1.2 is announced before the first
/// triple that needs it.
class TurtleWriter final : public ResultWriter {
 public:
  explicit TurtleWriter(const Head& head) : prefixes_(head.prefixes) {}

  void begin(std::string& out) override {
    for (const auto& [prefix, iri] : prefixes_) {
      append_term(out.append("@prefix ").append(prefix).append(": "), rdf::TermView::iri(iri));
      out += " .\n";
    }
    if (!prefixes_.empty()) out += '\n';
  }

  void row(std::string& out, std::span<const rdf::TermView> triple, bool /*guessed*/) override {
    if (triple[2].needs_1_2() && !std::exchange(has_version_, true)) {
      end_statement(out);
      subject_ = {};
      out += "@version \"1.2\" .\n";
    }
    if (triple[0] != subject_.view()) {
      end_statement(out);
      append_term(out, triple[0], prefixes_);
      append_verb(out += ' ', triple[1]);
      subject_ = rdf::Term::of(triple[0]);
    } else if (triple[1].value != predicate_) {
      append_verb(out += " ;\n    ", triple[1]);
    } else {
      out += ',';
    }
    append_term(out += ' ', triple[2], prefixes_);
  }

  void end(std::string& out, std::string_view caveat) override {
    end_statement(out);
    append_caveat_comment(out, caveat);
  }

 private:
  void end_statement(std::string& out) const {
    if (subject_.view().bound()) out += " .\n";
  }

  void append_verb(std::string& out, rdf::TermView predicate) {
    predicate_ = predicate.value;
    if (predicate.value == rdf::vocabulary::rdf_type) {
      out += 'a';
    } else {
      append_term(out, predicate, prefixes_);
    }
  }

  std::vector<std::pair<std::string, std::string>> prefixes_;
  rdf::Term subject_;
  std::string predicate_;
  bool has_version_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_turtle_writer(const Head& head) { return std::make_unique<TurtleWriter>(head); }
std::unique_ptr<ResultWriter> make_ntriples_writer() { return std::make_unique<NTriplesWriter>(); }

}  // namespace wend::sparql::results
