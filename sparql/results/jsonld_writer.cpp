#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/results/json_text.hpp"
#include "sparql/results/writers.hpp"

namespace wend::sparql::results {
namespace {

/// Writes the expanded form. A key may stand only once in an object, so the node object ends when its subject changes
/// or when one of its predicates comes back.
class JsonLdWriter final : public ResultWriter {
 public:
  void begin(std::string& out) override { out += '['; }

  void row(std::string& out, std::span<const rdf::TermView> triple, bool /*guessed*/) override {
    const auto [subject, predicate, object] = std::array{triple[0], triple[1], triple[2]};
    const bool same_subject = subject == subject_.view();
    if (same_subject && predicate.value == keys_.back()) {
      append_value(out += ", ", object);
      return;
    }
    if (same_subject && keys_.size() < max_keys && std::ranges::find(keys_, predicate.value) == keys_.end()) {
      out += ']';
    } else {
      out.append(keys_.empty() ? "\n  " : "]},\n  ").append("{\"@id\": ").append(identifier(subject));
      subject_ = rdf::Term::of(subject);
      keys_.clear();
    }
    keys_.emplace_back(predicate.value);
    append_value(out.append(",\n   ").append(string(predicate.value)).append(": ["), object);
  }

  void end(std::string& out, std::string_view /*caveat*/) override { out += keys_.empty() ? "]\n" : "]}\n]\n"; }

 private:
  /// Keeps the search for a key short.
  static constexpr std::size_t max_keys = 100;

  static std::string string(std::string_view text) {
    std::string json;
    append_json_string(json, text);
    return json;
  }
  static std::string identifier(rdf::TermView node) {
    return node.is_blank() ? string(rdf::to_ntriples(node)) : string(node.value);
  }

  /// JSON-LD 1.1 has no triple terms. RDF 1.2's basic encoding describes one by a blank node, and loses nothing.
  void append_proposition_form(std::string& out, rdf::TermView triple) {
    const auto [known, is_new] = propositions_.try_emplace(std::string(triple.value), propositions_.size());
    out += fmt::format(R"({{"@id": "_:proposition{}")", known->second);
    if (is_new) {
      constexpr std::array places{"Subject", "Predicate", "Object"};
      const auto parts = rdf::parts_of(triple);
      out += fmt::format(R"(, "@type": ["{}PropositionForm"])", rdf::vocabulary::rdf);
      for (std::size_t i = 0; i < parts.size(); ++i) {
        append_value(out += fmt::format(R"(, "{}propositionForm{}": [)", rdf::vocabulary::rdf, places[i]), parts[i]);
        out += ']';
      }
    }
    out += '}';
  }

  void append_value(std::string& out, rdf::TermView term) {
    if (term.is_triple()) return append_proposition_form(out, term);
    out += term.is_literal() ? "{\"@value\": " + string(term.value) : "{\"@id\": " + identifier(term);
    if (!term.datatype.empty()) out.append(", \"@type\": ").append(string(term.datatype));
    if (!term.language.empty()) out.append(", \"@language\": ").append(string(term.language_tag()));
    if (!term.direction().empty()) out.append(", \"@direction\": ").append(string(term.direction()));
    out += '}';
  }

  rdf::Term subject_;
  std::vector<std::string> keys_;
  std::unordered_map<std::string, std::size_t> propositions_;  ///< The number of each triple term's blank node.
};

}  // namespace

std::unique_ptr<ResultWriter> make_jsonld_writer() { return std::make_unique<JsonLdWriter>(); }

}  // namespace wend::sparql::results
