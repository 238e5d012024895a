#include <stdexcept>

#include "evaluation/compiler.hpp"
#include "evaluation/remote/operators.hpp"
#include "evaluation/remote/remote.hpp"

namespace wend::evaluation {

void Compiler::form(const sparql::Sourced& sourced, const sparql::Pattern& pattern, Flow& flow) {
  if (!options_.sealed && !sourced.datasets.empty()) {
    GroupSite& site = runtime_.remote->group_site(pattern, paths_entered_ > 0);
    append<AskEndpoints>(flow, site, slots_of(site.variables()));
    drive();
  }
  this->pattern(pattern.operands.front(), flow);
}

void Compiler::form(const sparql::Service& service, const sparql::Pattern& pattern, Flow& flow) {
  if (runtime_.remote == nullptr) throw std::invalid_argument("SERVICE needs an evaluation that can ask endpoints");
  ServiceSite& site = runtime_.remote->service_site(pattern);
  ServiceJoin::Shape shape{place_of(service.endpoint), slots_of(site.variables()), {}, options_.sealed};
  for (const Slot slot : shape.slots) shape.known.push_back(unsettled_.contains(slot) ? Place{} : Place{.slot = slot});

  const sparql::Variables certain = sparql::certain(pattern);
  for (std::size_t i = 0; i < shape.slots.size(); ++i)
    bind(flow, shape.slots[i], certain.contains(site.variables()[i]));
  append<ServiceJoin>(flow, site, std::move(shape));
  drive();
}

}  // namespace wend::evaluation
