#include "rdf/vocabulary.hpp"
#include "sparql/syntax/grammar.hpp"

namespace wend::sparql::syntax {

/// TriplesTemplate or ConstructTriples, with the braces around it.
Grammar::Patterns Grammar::triples_template(Block block) {
  const Scoped kind_of_block(block_, block);
  Patterns triples;
  in_.expect("{");
  while (at_graph_node()) {
    triples_same_subject(triples);
    if (!in_.accept(".")) break;
  }
  if (block == Block::construct_where && !in_.at("}")) in_.expected("'}' (CONSTRUCT WHERE holds only triples)");
  in_.expect("}");
  return triples;
}

void Grammar::triples_same_subject(Patterns& out) {
  const std::size_t before = out.size();
  const Node subject = graph_node(out);
  const bool may_stand_alone = out.size() > before;
  if (!may_stand_alone || at_verb()) property_list_not_empty(subject, out);
}

void Grammar::property_list_not_empty(const Node& subject, Patterns& out) {
  do {
    const std::size_t steps_before = patterns_.used;
    const Verb predicate = verb();
    const std::size_t steps = patterns_.used - steps_before;
    annotated_object(subject, predicate, out);
    while (in_.accept(",")) {
      patterns_.take(in_.offset(), steps);
      annotated_object(subject, predicate, out);
    }
    if (!in_.at(";")) return;
    while (in_.at(";")) in_.take();
  } while (at_verb());
}

Grammar::Verb Grammar::verb() {
  if (!at_verb()) in_.expected("a predicate: a variable, an IRI, 'a' or a path");
  if (in_.at(Terminal::variable)) {
    patterns_.take(in_.offset());
    return Node{var()};
  }
  Path path = block_ == Block::pattern ? path_alternative() : path_link();
  if (path.kind == Path::Kind::link) return Node{rdf::Term::iri(path.iri)};
  return path;
}

void Grammar::annotated_object(const Node& subject, const Verb& predicate, Patterns& out) {
  annotation(subject, predicate, object(subject, predicate, out), out);
}

Node Grammar::object(const Node& subject, const Verb& predicate, Patterns& out) {
  // The triple keeps its written place, before those inside its object.
  const std::size_t place = out.size();
  out.emplace_back();
  const std::uint32_t position = position_++;
  Node node = graph_node(out);
  if (const auto* path = std::get_if<Path>(&predicate)) {
    out[place] = with_triple_terms({PathTriple{subject, *path, node, position}}, subject, node);
  } else {
    out[place] = with_triple_terms(Triple{subject, std::get<Node>(predicate), node, position});
  }
  return node;
}

Node Grammar::graph_node(Patterns& out) {
  if (in_.at(Terminal::variable) || at_iri()) return var_or_iri();
  if (in_.at(Terminal::blank_label)) return labelled_blank_node();
  if (at_literal()) return literal();
  if (in_.accept("(")) return collection(out);
  if (in_.accept("<<(")) return triple_term();
  if (in_.accept("<<")) return reified_triple(out);
  if (!in_.accept("[")) in_.expected("a variable, an IRI, a literal or a blank node");
  Node node = blank_node();
  if (!in_.at("]")) property_list_not_empty(node, out);
  in_.expect("]");
  return node;
}

/// After its "(".
Node Grammar::collection(Patterns& out) {
  const auto next_cell = [&] { return in_.at(")") ? Node{rdf::Term::iri(rdf::vocabulary::rdf_nil)} : blank_node(); };
  Node head = next_cell();
  for (Node cell = head; !in_.accept(")");) {
    patterns_.take(in_.offset(), 2);
    object(cell, Node{rdf::Term::iri(rdf::vocabulary::rdf_first)}, out);
    Node rest = next_cell();
    out.push_back({Triple{cell, rdf::Term::iri(rdf::vocabulary::rdf_rest), rest, position_++}});
    cell = std::move(rest);
  }
  return head;
}

Node Grammar::blank_node() {
  if (block_ == Block::construct_template) return rdf::Term::blank("n" + std::to_string(template_blanks_++));
  return hidden_variable();
}

Node Grammar::labelled_blank_node() {
  const Token label = in_.take();
  if (block_ == Block::construct_template) return rdf::Term::blank("l" + label.value);
  auto known = labels_.find(label.value);
  if (known == labels_.end()) known = labels_.emplace(label.value, Label{hidden_variable(), basic_pattern_}).first;
  if (known->second.basic_pattern != basic_pattern_) {
    throw Fault{label.offset, "this blank node is also in another basic graph pattern; use a variable to join them"};
  }
  return known->second.variable;
}

bool Grammar::at_graph_node() const {
  return in_.at(Terminal::variable) || in_.at(Terminal::blank_label) || at_iri() || at_literal() || in_.at("(") ||
         in_.at("[") || in_.at("<<") || in_.at("<<(");
}

bool Grammar::at_verb() const {
  return in_.at(Terminal::variable) || at_iri() || in_.at("a") || in_.at("^") || in_.at("!") || in_.at("(");
}

}  // namespace wend::sparql::syntax
