#pragma once

#include <memory>

#include "rdf/term.hpp"
#include "sparql/algebra.hpp"

namespace wend::sparql {

/// The running value of one aggregate in one group. DISTINCT is the caller's job.
class Accumulator {
 public:
  virtual ~Accumulator() = default;
  /// An unbound term stands for an error in the argument. COUNT(*) is given any bound term for each row.
  virtual void add(rdf::TermView value) = 0;
  /// An unbound term on an error. May throw `limits::Exceeded`.
  [[nodiscard]] virtual rdf::Term result() const = 0;
};

/// `aggregate` must outlive the accumulator.
std::unique_ptr<Accumulator> make_accumulator(const Aggregate& aggregate);

}  // namespace wend::sparql
