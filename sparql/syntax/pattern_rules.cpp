#include <fmt/core.h>

#include "sparql/build.hpp"
#include "sparql/syntax/grammar.hpp"
#include "sparql/variables.hpp"

namespace wend::sparql::syntax {

Pattern Grammar::group_graph_pattern() {
  Group group = unfiltered_group();
  if (group.filters.empty()) return std::move(group.pattern);
  return make_pattern(Filter{std::move(group.filters)}, std::move(group.pattern));
}

Grammar::Group Grammar::unfiltered_group() {
  groups_.take(in_.offset());
  in_.expect("{");
  const Scoped<std::vector<Aggregate>*> no_aggregates(aggregates_, nullptr);
  const Scoped new_basic_pattern(basic_pattern_, ++basic_patterns_);
  Group group = in_.at("SELECT") ? Group{select_query(false)} : group_graph_pattern_sub();
  in_.expect("}");
  return group;
}

Grammar::Group Grammar::group_graph_pattern_sub() {
  Chain chain(*this);
  Group group;
  while (!in_.at("}")) {
    if (at_graph_node()) {
      Pattern triples;
      triples_same_subject(triples.operands);
      join_into(group.pattern, std::move(triples));
      if (at_graph_node()) in_.expected("'.', ';' or ',' after a triple pattern");
    } else if (in_.accept("FILTER")) {
      conditions_.take(in_.offset());
      group.filters.push_back(constraint());
    } else {
      if (left_deep_pattern(group.pattern)) {
        chain.grow();
      } else {
        join_into(group.pattern, joined_pattern());
      }
      basic_pattern_ = ++basic_patterns_;
    }
    in_.accept(".");
  }
  return group;
}

/// Those of GraphPatternNotTriples that take all that stands before them as an operand. False if none is next.
bool Grammar::left_deep_pattern(Pattern& left) {
  if (in_.accept("OPTIONAL")) {
    Group right = unfiltered_group();
    left = make_pattern(LeftJoin{std::move(right.filters)}, std::move(left), std::move(right.pattern));
  } else if (in_.accept("MINUS")) {
    left = make_pattern(Minus{}, std::move(left), group_graph_pattern());
  } else if (in_.accept("BIND")) {
    Extend extend{bind(left)};
    left = make_pattern(std::move(extend), std::move(left));
  } else {
    return false;
  }
  return true;
}

/// Those of GraphPatternNotTriples that are joined with what stands before them.
Pattern Grammar::joined_pattern() {
  if (in_.at("{")) return group_or_union_graph_pattern();
  if (in_.accept("VALUES")) return {data_block()};
  if (in_.accept("GRAPH")) {
    Graph graph{var_or_iri()};
    return make_pattern(std::move(graph), group_graph_pattern());
  }
  if (in_.accept("SERVICE")) {
    const bool silent = in_.accept("SILENT");
    Service service{var_or_iri(), silent};
    return make_pattern(std::move(service), group_graph_pattern());
  }
  if (in_.at("SELECT")) in_.fail("a subquery needs braces of its own: { SELECT ... }");
  in_.expected("a triple pattern, a keyword such as FILTER or OPTIONAL, or '}'");
}

Pattern Grammar::group_or_union_graph_pattern() {
  Pattern first = group_graph_pattern();
  if (!in_.at("UNION")) return first;
  Pattern branches = make_pattern(Union{}, std::move(first));
  while (in_.accept("UNION")) branches.operands.push_back(group_graph_pattern());
  return branches;
}

Assignment Grammar::bind(const Pattern& before) {
  in_.expect("(");
  Expression value = expression();
  in_.expect("AS");
  const std::size_t offset = in_.offset();
  const std::size_t known = query_.variables.size();
  const Variable variable = var();
  if (query_.variables.size() == known && in_scope(before).contains(variable)) {
    throw Fault{offset, fmt::format("?{} is already in use; BIND needs a new variable", query_.name_of(variable))};
  }
  in_.expect(")");
  return {variable, std::move(value)};
}

Values Grammar::data_block() {
  groups_.take(in_.offset());
  Values values;
  const bool has_one_variable = !in_.accept("(");
  if (has_one_variable) values.variables.push_back(var());
  for (Variables seen; !has_one_variable && !in_.accept(")");) {
    const std::size_t offset = in_.offset();
    values.variables.push_back(var());
    if (!seen.insert(values.variables.back()).second) throw Fault{offset, "VALUES names this variable twice"};
  }
  in_.expect("{");
  while (!in_.accept("}")) {
    std::vector<rdf::Term>& row = values.rows.emplace_back();
    if (has_one_variable) {
      row.push_back(data_block_value());
      continue;
    }
    const std::size_t offset = in_.offset();
    in_.expect("(");
    row.reserve(values.variables.size());
    while (!in_.accept(")")) row.push_back(data_block_value());
    if (row.size() != values.variables.size()) {
      throw Fault{offset, fmt::format("this row needs one value for each variable: {}, not {}; write UNDEF for none",
                                      values.variables.size(), row.size())};
    }
  }
  return values;
}

rdf::Term Grammar::data_block_value() {
  if (in_.accept("UNDEF")) return {};
  if (at_iri()) return rdf::Term::iri(iri());
  if (in_.accept("<<(")) return triple_term_data();
  if (!at_literal()) in_.expected("an IRI, a literal or UNDEF");
  return literal();
}

}  // namespace wend::sparql::syntax
