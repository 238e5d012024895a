#include <stdexcept>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/remote/operators.hpp"
#include "evaluation/remote/remote.hpp"

namespace wend::evaluation {

void Compiler::compile_form(const sparql::Sourced& sourced, const sparql::Pattern& pattern, Flow& flow) {
  if (!options_.sealed && !sourced.datasets.empty()) {
    GroupSource& source = environment_.remote->group_source(pattern, paths_entered_ > 0);
    append<AskEndpoints>(flow, source, slots_of(source.variables()));
    liveness_.mark_request();
  }
  this->pattern(pattern.operands.front(), flow);
}

void Compiler::compile_form(const sparql::Service& service, const sparql::Pattern& pattern, Flow& flow) {
  if (environment_.remote == nullptr) throw std::invalid_argument("SERVICE needs an evaluation that can ask endpoints");
  ServiceSource& source = environment_.remote->service_source(pattern);
  ServiceJoin::Shape shape{place_of(service.endpoint), slots_of(source.variables()), {}, options_.sealed};
  for (const Slot slot : shape.slots) shape.known.push_back(unsettled_.contains(slot) ? Place{} : Place{.slot = slot});

  const sparql::Variables certain = sparql::certain(pattern);
  for (std::size_t i = 0; i < shape.slots.size(); ++i)
    bind(flow, shape.slots[i], certain.contains(source.variables()[i]));
  append<ServiceJoin>(flow, source, std::move(shape));
  liveness_.mark_request();
}

}  // namespace wend::evaluation
