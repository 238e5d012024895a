#pragma once

#include <cstdint>

#include "evaluation/row.hpp"

namespace wend::evaluation {

/// An index into `Outline::nodes`.
using NodeId = std::uint32_t;
/// An index into `Outline::backward_steps`.
using StepId = std::uint32_t;

/// A partial solution hangs on this IRI.
struct Wanted {
  NodeId node = 0;
  TermId iri = no_term;
  bool prunable = false;  ///< Not fetching it can lose rows, but cannot make a wrong one.
  RowView row;
};

/// Hears of the open pass while it advances. Rows last only for the call.
class Listener {
 public:
  virtual ~Listener() = default;
  /// Called for each partial solution, so often more than once for an IRI.
  virtual void wanted(const Wanted& wanted) = 0;
  /// Rows have reached a backward step with this object: an IRI, or `no_term` if it is a literal or unbound.
  virtual void stepped_backward(StepId /*step*/, TermId /*object*/) {}

  // These are called only if `Options::observed`.

  /// Whether the look-ups inside `*`, `+` and `?` paths are to be prunable. Asked while the query is compiled.
  [[nodiscard]] virtual bool prunes_paths() const { return false; }
  /// A step of such a path leads from one resource to another, on which the next step hangs. Called once for each step,
  /// however many walks take it. `from` is `no_term` if it is no IRI.
  virtual void stepped(NodeId /*node*/, TermId /*from*/, TermId /*to*/) {}
  /// The WHERE clause has a solution, which may be tentative, with these values of the projected variables. It is
  /// not new if DISTINCT removes it.
  virtual void solved(RowView /*row*/, RowView /*values*/, bool /*is_new*/) {}
  /// The detour with this number leads to these values of the projected variables.
  virtual void predicted(std::uint32_t /*guess*/, RowView /*values*/) {}
};

}  // namespace wend::evaluation
