#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/build.hpp"
#include "sparql/syntax/grammar.hpp"

namespace wend::sparql::syntax {

/// After its "<<(".
Node Grammar::triple_term() {
  Node subject = triple_term_part();
  Node predicate = simple_verb();
  Node object = triple_term_part();
  in_.expect(")>>");
  return triple_term_of(std::move(subject), std::move(predicate), std::move(object));
}

/// TripleTermSubject and TripleTermObject.
Node Grammar::triple_term_part() {
  if (in_.accept("<<(")) return triple_term();
  if (at_literal()) return literal();
  if (!at_reifier_id()) in_.expected("a variable, an IRI, a literal, a blank node or '<<('");
  return reifier_id();
}

/// The Verb of the grammar, which is never a path.
Node Grammar::simple_verb() { return in_.accept("a") ? Node{rdf::Term::iri(rdf::vocabulary::rdf_type)} : var_or_iri(); }

/// After its "<<". Gives the reifier.
Node Grammar::reified_triple(Patterns& out) {
  const auto part = [&] { return in_.accept("<<") ? reified_triple(out) : triple_term_part(); };
  Node subject = part();
  Node predicate = simple_verb();
  Node object = part();
  Node reifier = in_.accept("~") && at_reifier_id() ? reifier_id() : blank_node();
  in_.expect(">>");
  add_reifies(reifier, triple_term_of(std::move(subject), std::move(predicate), std::move(object)), out);
  return reifier;
}

void Grammar::annotation(const Node& subject, const Verb& predicate, const Node& object, Patterns& out) {
  if (!in_.at("~") && !in_.at("{|")) return;
  if (std::holds_alternative<Path>(predicate)) in_.fail("only a triple can have an annotation, and this is a path");
  const Node triple = triple_term_of(subject, std::get<Node>(predicate), object);
  do {
    const Node reifier = in_.accept("~") && at_reifier_id() ? reifier_id() : blank_node();
    add_reifies(reifier, triple, out);
    if (!in_.accept("{|")) continue;
    property_list_not_empty(reifier, out);
    in_.expect("|}");
  } while (in_.at("~") || in_.at("{|"));
}

/// VarOrReifierId.
Node Grammar::reifier_id() {
  if (in_.at(Terminal::blank_label)) return labelled_blank_node();
  if (!in_.accept("[")) return var_or_iri();
  in_.expect("]");
  return blank_node();
}

bool Grammar::at_reifier_id() const {
  return in_.at(Terminal::variable) || at_iri() || in_.at(Terminal::blank_label) || in_.at("[");
}

void Grammar::add_reifies(const Node& reifier, const Node& triple, Patterns& out) {
  patterns_.take(in_.offset());
  out.push_back(with_triple_terms(Triple{reifier, rdf::Term::iri(rdf::vocabulary::rdf_reifies), triple, position_++}));
}

/// A constant if all its parts are, and otherwise the hidden variable that stands for it.
Node Grammar::triple_term_of(Node subject, Node predicate, Node object) {
  const auto constant = [](const Node& node) {
    const auto* term = std::get_if<rdf::Term>(&node);
    return term != nullptr && !term->view().is_blank() ? term->view() : rdf::TermView{};
  };
  rdf::Term whole = constant_triple_term(constant(subject), constant(predicate), constant(object));
  if (whole.view().bound()) return whole;
  const Variable term = hidden_variable();
  triple_terms_.emplace(term, TripleTermPattern{term, std::move(subject), std::move(predicate), std::move(object)});
  return term;
}

rdf::Term Grammar::constant_triple_term(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
  if (rdf::triple_term_depth(object) >= rdf::max_triple_term_depth) in_.fail(rdf::triple_term_too_deep());
  return rdf::triple_term(subject, predicate, object);
}

/// A constant triple term is matched by its parts too. So its subject can be looked up, and an endpoint that knows only
/// SPARQL 1.1 can be asked for the triple.
Pattern Grammar::with_triple_terms(Triple triple) {
  for (Node* end : {&triple.subject, &triple.object}) {
    const auto* constant = std::get_if<rdf::Term>(end);
    if (block_ == Block::construct_template || constant == nullptr || !constant->view().is_triple()) continue;
    const auto [subject, predicate, object] = rdf::parts_of(constant->view());
    const Variable term = hidden_variable();
    triple_terms_.emplace(
        term, TripleTermPattern{term, rdf::Term::of(subject), rdf::Term::of(predicate), rdf::Term::of(object)});
    *end = term;
  }
  return with_triple_terms({triple}, triple.subject, triple.object);
}

/// Wraps the pattern in one TripleTermPattern for each triple term at or within its ends, the outer terms innermost.
Pattern Grammar::with_triple_terms(Pattern pattern, const Node& subject, const Node& object) {
  std::vector<const Node*> waiting{&subject, &object};
  for (std::size_t count = 0; !waiting.empty();) {
    const auto* variable = std::get_if<Variable>(waiting.back());
    waiting.pop_back();
    const auto found = variable != nullptr ? triple_terms_.find(*variable) : triple_terms_.end();
    if (found == triple_terms_.end()) continue;
    if (++count > rdf::max_triple_term_depth) in_.fail(rdf::triple_term_too_deep());
    patterns_.take(in_.offset());
    pattern = make_pattern(found->second, std::move(pattern));
    waiting.insert(waiting.end(), {&found->second.subject, &found->second.object});
  }
  return pattern;
}

/// TripleTermData, after its "<<(".
rdf::Term Grammar::triple_term_data() {
  const rdf::Term subject = rdf::Term::iri(iri());
  const rdf::Term predicate = rdf::Term::iri(in_.accept("a") ? std::string(rdf::vocabulary::rdf_type) : iri());
  if (in_.at("UNDEF")) in_.expected("an IRI, a literal or '<<('");
  const rdf::Term object = data_block_value();
  in_.expect(")>>");
  return constant_triple_term(subject.view(), predicate.view(), object.view());
}

/// ExprTripleTerm, after its "<<(".
Expression Grammar::expr_triple_term() {
  const auto expression_of = [](const Node& node) {
    const auto* variable = std::get_if<Variable>(&node);
    return variable != nullptr ? make_variable(*variable) : make_constant(std::get<rdf::Term>(node));
  };
  Expression call{Function::triple};
  call.arguments.push_back(expression_of(var_or_iri()));
  call.arguments.push_back(expression_of(simple_verb()));
  if (in_.accept("<<(")) {
    call.arguments.push_back(expr_triple_term());
  } else {
    call.arguments.push_back(at_literal() ? make_constant(literal()) : expression_of(var_or_iri()));
  }
  in_.expect(")>>");
  return call;
}

}  // namespace wend::sparql::syntax
