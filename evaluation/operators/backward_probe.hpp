#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "evaluation/listener.hpp"
#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Tells the listener each object with which rows reach a pattern whose subject they leave open, and passes them on.
class BackwardProbe final : public Operator {
 public:
  BackwardProbe(Listener& listener, StepId step, Place subject, Place object)
      : listener_(listener), step_(step), subject_(subject), object_(object) {}

  bool push(Row row) override {
    if (subject_.in(row) != no_term) return pass(row);
    const TermId object = object_.in(row);
    const rdf::Dictionary& terms = environment().store.dictionary;
    // All that is said of a blank node is in the document that it came from.
    if (object != no_term && terms[object].is_blank()) return pass(row);
    const TermId anchor = object != no_term && terms.is_iri(object) ? object : no_term;
    if (told_.insert(anchor).second) listener_.stepped_backward(step_, anchor);
    return pass(row);
  }

 private:
  Listener& listener_;
  StepId step_;
  Place subject_, object_;
  boost::unordered_flat_set<TermId> told_;
};

}  // namespace wend::evaluation
