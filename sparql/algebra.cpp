#include "sparql/algebra.hpp"

#include <algorithm>

namespace wend::sparql {

const std::string& Query::name_of(Variable variable) const {
  return variables.at(static_cast<std::size_t>(variable)).text;
}

const Select& Query::select() const { return std::get<Select>(pattern.form); }

std::string Query::unused_name() const {
  // The index keeps hidden names apart, so only a name that the user chose can be in the way.
  std::string name = "_" + std::to_string(variables.size());
  while (std::ranges::find(variables, name, &VariableName::text) != variables.end()) name += '_';
  return name;
}

Variable Query::add_hidden_variable() {
  variables.push_back({unused_name(), true});
  return static_cast<Variable>(variables.size() - 1);
}

}  // namespace wend::sparql
