#include "sparql/algebra.hpp"

#include <algorithm>

namespace wend::sparql {

const std::string& Query::name_of(Variable variable) const {
  return variables.at(static_cast<std::size_t>(variable)).text;
}

const Select& Query::select() const { return std::get<Select>(pattern.form); }

Variable Query::add_hidden_variable() {
  // The index keeps hidden names apart, so only a name that the user chose can be in the way.
  std::string name = "_" + std::to_string(variables.size());
  while (std::ranges::find(variables, name, &VariableName::text) != variables.end()) name += '_';
  variables.push_back({std::move(name), true});
  return static_cast<Variable>(variables.size() - 1);
}

}  // namespace wend::sparql
