#pragma once

#include "evaluation/listener.hpp"
#include "evaluation/operator.hpp"
#include "rdf/triple_term.hpp"

namespace wend::evaluation {

/// Asks for the IRI on which the next pattern hangs, and passes the row on at once: the pattern's Scan waits for what
/// the document will say.
class Dereference final : public Operator {
 public:
  struct Hook {
    Place place;
    NodeId node = 0;
  };

  /// The first hook that is bound is the one looked up.
  Dereference(Listener& listener, std::vector<Hook> hooks, bool prunable)
      : listener_(listener), hooks_(std::move(hooks)), prunable_(prunable) {}

  bool push(Row row) override {
    for (const Hook& hook : hooks_) {
      const TermId term = hook.place.in(row);
      if (term == no_term) continue;
      if (environment().store.dictionary.is_iri(term)) listener_.wanted({hook.node, term, prunable_, row});
      if (environment().store.dictionary.is_triple(term)) want_subject_of(term, hook.node, row);
      break;
    }
    return pass(row);
  }

 private:
  /// What is said about a triple is published with its subject.
  void want_subject_of(TermId triple, NodeId node, RowView row) {
    rdf::Dictionary& dictionary = environment().store.dictionary;
    const rdf::TermView subject = rdf::parts_of(dictionary[triple])[0];
    if (subject.is_iri()) listener_.wanted({node, dictionary.intern(subject), false, row});
  }

  Listener& listener_;
  std::vector<Hook> hooks_;
  bool prunable_;
};

}  // namespace wend::evaluation
