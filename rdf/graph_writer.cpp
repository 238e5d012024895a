#include "rdf/graph_writer.hpp"

#include <algorithm>
#include <boost/json/serialize.hpp>
#include <map>

#include "rdf/prefixes.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

class NTriplesWriter final : public GraphWriter {
 public:
  void begin(std::string& /*out*/) override {}
  void triple(std::string& out, TermView subject, TermView predicate, TermView object) override {
    for (const TermView term : {subject, predicate, object}) {
      append_ntriples(out, term);
      out += ' ';
    }
    out += ".\n";
  }
  void end(std::string& /*out*/) override {}
};

/// Joins neighbouring triples that share a subject, or a subject and a predicate.
class TurtleWriter final : public GraphWriter {
 public:
  explicit TurtleWriter(std::vector<std::pair<std::string, std::string>> prefixes) {
    for (auto& declared : prefixes) prefixes_[declared.first] = std::move(declared.second);
  }

  void begin(std::string& out) override {
    for (const auto& [prefix, iri] : prefixes_) {
      out.append("@prefix ").append(prefix).append(": ").append(to_ntriples(TermView::iri(iri))).append(" .\n");
    }
    if (!prefixes_.empty()) out += '\n';
  }

  void triple(std::string& out, TermView subject, TermView predicate, TermView object) override {
    if (subject != subject_.view()) {
      end(out);
      append_term(out, subject);
      append_verb(out += ' ', predicate);
      subject_ = Term::of(subject);
    } else if (predicate.value != predicate_) {
      append_verb(out += " ;\n    ", predicate);
    } else {
      out += ',';
    }
    append_term(out += ' ', object);
  }

  void end(std::string& out) override {
    if (subject_.view().bound()) out += " .\n";
  }

 private:
  void append_verb(std::string& out, TermView predicate) {
    predicate_ = predicate.value;
    if (predicate.value == vocabulary::rdf_type) {
      out += 'a';
    } else {
      append_term(out, predicate);
    }
  }

  void append_term(std::string& out, TermView term) const {
    if (!term.datatype.empty()) {
      append_ntriples(out, TermView::literal(term.value));
      out += "^^";
      term = TermView::iri(term.datatype);
    }
    for (const auto& [prefix, iri] : prefixes_) {
      if (const auto name = term.is_iri() ? abbreviate(term.value, prefix, iri) : std::nullopt) {
        out += *name;
        return;
      }
    }
    append_ntriples(out, term);
  }

  std::map<std::string, std::string> prefixes_;
  Term subject_;
  std::string predicate_;
};

/// Writes the expanded form. A key may stand only once in an object, so the node object ends when its subject changes
/// or when one of its predicates comes back.
class JsonLdWriter final : public GraphWriter {
 public:
  void begin(std::string& out) override { out += '['; }

  void triple(std::string& out, TermView subject, TermView predicate, TermView object) override {
    const bool same_subject = subject == subject_.view();
    if (same_subject && predicate.value == keys_.back()) {
      append_value(out += ", ", object);
      return;
    }
    if (same_subject && keys_.size() < max_keys && std::ranges::find(keys_, predicate.value) == keys_.end()) {
      out += ']';
    } else {
      out.append(keys_.empty() ? "\n  " : "]},\n  ").append("{\"@id\": ").append(identifier(subject));
      subject_ = Term::of(subject);
      keys_.clear();
    }
    keys_.emplace_back(predicate.value);
    append_value(out.append(",\n   ").append(string(predicate.value)).append(": ["), object);
  }

  void end(std::string& out) override { out += keys_.empty() ? "]\n" : "]}\n]\n"; }

 private:
  /// Keeps the search for a key short.
  static constexpr std::size_t max_keys = 100;

  static std::string string(std::string_view text) { return boost::json::serialize(boost::json::string_view(text)); }
  static std::string identifier(TermView node) {
    return node.is_blank() ? string(to_ntriples(node)) : string(node.value);
  }

  static void append_value(std::string& out, TermView term) {
    out += term.is_literal() ? "{\"@value\": " + string(term.value) : "{\"@id\": " + identifier(term);
    if (!term.datatype.empty()) out.append(", \"@type\": ").append(string(term.datatype));
    if (!term.language.empty()) out.append(", \"@language\": ").append(string(term.language));
    out += '}';
  }

  Term subject_;
  std::vector<std::string> keys_;
};

}  // namespace

std::unique_ptr<GraphWriter> make_graph_writer(GraphSyntax syntax,
                                               std::vector<std::pair<std::string, std::string>> prefixes) {
  if (syntax == GraphSyntax::turtle) return std::make_unique<TurtleWriter>(std::move(prefixes));
  if (syntax == GraphSyntax::jsonld) return std::make_unique<JsonLdWriter>();
  return std::make_unique<NTriplesWriter>();
}

}  // namespace wend::rdf
