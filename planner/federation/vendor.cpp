#include "planner/federation/vendor.hpp"

#include <algorithm>
#include <array>

#include "planner/walk.hpp"
#include "sparql/build.hpp"
#include "sparql/functions/functions.hpp"

namespace wend::planner {
namespace {

/// Empty for a variable, and for anything but a triple pattern.
std::string_view predicate_iri(const sparql::Pattern& pattern) {
  const auto* triple = pattern.as<sparql::Triple>();
  const auto* term = triple != nullptr ? std::get_if<rdf::Term>(&triple->predicate) : nullptr;
  return term != nullptr ? std::string_view(term->value) : "";
}

sparql::Expression as_expression(const sparql::Node& node) {
  const auto* variable = std::get_if<sparql::Variable>(&node);
  return variable != nullptr ? sparql::make_variable(*variable) : sparql::make_constant(std::get<rdf::Term>(node));
}

}  // namespace

bool is_vendor_service(std::string_view iri) {
  constexpr std::array<std::string_view, 10> spaces{"http://wikiba.se/ontology#",
                                                    "http://www.bigdata.com/",
                                                    "http://aws.amazon.com/neptune/vocab/",
                                                    "http://www.ontotext.com/",
                                                    "https://qlever.cs.uni-freiburg.de/pathSearch/",
                                                    "https://qlever.cs.uni-freiburg.de/spatialSearch/",
                                                    "https://qlever.cs.uni-freiburg.de/textSearch/",
                                                    "repository:",
                                                    "tag:stardog:",
                                                    "urn:x-arq:"};
  return std::ranges::any_of(spaces, [&](std::string_view space) { return iri.starts_with(space); });
}

bool is_vendor_service(const sparql::Pattern& pattern) {
  const auto* service = pattern.as<sparql::Service>();
  const auto* iri = service != nullptr ? std::get_if<rdf::Term>(&service->endpoint) : nullptr;
  return iri != nullptr && is_vendor_service(iri->value);
}

bool is_text_index(std::string_view predicate) {
  constexpr std::array<std::string_view, 7> predicates{
      "bif:contains",
      "http://www.openlinksw.com/schemas/bif#contains",
      "http://www.bigdata.com/rdf/search#search",
      "http://jena.apache.org/text#query",
      "http://qlever.cs.uni-freiburg.de/builtin-functions/contains-word",
      "http://www.ontotext.com/fts",
      "tag:stardog:api:property:textMatch"};
  return std::ranges::find(predicates, predicate) != predicates.end();
}

bool calls_vendor_function(const sparql::Expression& expression) {
  return (expression.function == sparql::Function::custom && !sparql::functions::is_cast(expression.term.value)) ||
         std::ranges::any_of(expression.arguments, calls_vendor_function);
}

bool needs_vendor_store(const sparql::Pattern& pattern) {
  bool needs = false;
  for_each_pattern(pattern, [&](const sparql::Pattern& part) {
    needs = needs || is_vendor_service(part) || is_text_index(predicate_iri(part));
  });
  return needs;
}

bool has_vendor_parts(const sparql::Pattern& pattern) {
  bool calls_one = false;
  for_each_pattern(pattern, [&](const sparql::Pattern& part) {
    for_each_expression(part, [&](const sparql::Expression& one) { calls_one |= calls_vendor_function(one); });
  });
  return calls_one || needs_vendor_store(pattern);
}

void drop_hints(sparql::Pattern& where) {
  const auto is_hint = [](const sparql::Pattern& pattern) {
    return predicate_iri(pattern).starts_with("http://www.bigdata.com/queryHints#");
  };
  for_each_pattern(where, [&](sparql::Pattern& pattern) {
    if (is_hint(pattern)) pattern = {};
  });
}

void text_searches_as_filters(sparql::Pattern& where) {
  for_each_pattern(where, [](sparql::Pattern& join) {
    const auto is_search = [](const sparql::Pattern& operand) { return is_text_index(predicate_iri(operand)); };
    if (join.as<sparql::Join>() == nullptr || std::ranges::none_of(join.operands, is_search)) return;
    sparql::Variables bound;
    for (const sparql::Pattern& operand : join.operands) {
      if (!is_search(operand)) bound.merge(sparql::certain(operand));
    }
    sparql::Filter searches;
    std::erase_if(join.operands, [&](const sparql::Pattern& operand) {
      if (!is_search(operand)) return false;
      const sparql::Triple& search = *operand.as<sparql::Triple>();
      const auto* subject = std::get_if<sparql::Variable>(&search.subject);
      if (subject == nullptr || !bound.contains(*subject)) return false;
      searches.conditions.push_back({.function = sparql::Function::custom,
                                     .arguments = {as_expression(search.subject), as_expression(search.object)},
                                     .term = std::get<rdf::Term>(search.predicate)});
      return true;
    });
    if (!searches.conditions.empty()) join = sparql::make_pattern(std::move(searches), std::move(join));
  });
}

}  // namespace wend::planner
