#include "sparql/query_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "sparql/syntax/keywords.hpp"
#include "sparql/term_text.hpp"
#include "sparql/variables.hpp"
#include "sparql/version.hpp"

namespace wend::sparql {
namespace {

using syntax::Precedence;

/// The pattern without the wrappers that only planners see.
const Pattern& unwrapped(const Pattern& pattern) {
  const bool is_wrapper =
      pattern.as<Sourced>() != nullptr ||
      (pattern.operands.size() == 1 && (pattern.as<Join>() != nullptr || pattern.as<Union>() != nullptr));
  return is_wrapper ? unwrapped(pattern.operands.front()) : pattern;
}

/// Whether the operator, as it is written, takes all that stands before it in its group as its left operand.
bool is_left_deep(const Pattern& pattern) {
  return pattern.as<LeftJoin>() != nullptr || pattern.as<Minus>() != nullptr || pattern.as<Extend>() != nullptr;
}

/// From the loosest binding to the tightest.
enum class PathLevel { alternative, sequence, inverse, repeated, primary };

class QueryWriter {
 public:
  QueryWriter(const Query& query, Iris iris)
      : query_(query), prefixes_(iris == Iris::prefixed ? Prefixes(query.prefixes) : Prefixes()) {}

  std::string take() { return std::move(out_); }

  void write(const Query& query) {
    if (query.version) out_ += "VERSION " + rdf::to_ntriples(rdf::TermView::literal(*query.version)) + '\n';
    // IRI() needs the base; all other IRIs have been resolved.
    if (!query.base.empty() && calls(query.pattern, Function::iri)) out_ += "BASE " + iri_text(query.base) + '\n';
    for (const auto& [prefix, iri] : prefixes_) out_ += fmt::format("PREFIX {}: {}\n", prefix, iri_text(iri));
    enter(query.select());
    query_form();
    for (const std::string& graph : query.from) line("FROM " + iri_text(graph));
    for (const std::string& graph : query.from_named) line("FROM NAMED " + iri_text(graph));
    where_and_modifiers(query.pattern);
    out_ += '\n';
  }

  void write(const Pattern& pattern) { group(pattern, {}); }

  void write(const Triple& triple) {
    write(triple.subject);
    out_ += ' ';
    write(triple.predicate);
    out_ += ' ';
    write(triple.object);
  }

  void write(const PathTriple& triple) {
    write(triple.subject);
    out_ += ' ';
    write(triple.path, PathLevel::alternative);
    out_ += ' ';
    write(triple.object);
  }

  void write(const Node& node) {
    const auto* variable = std::get_if<Variable>(&node);
    if (variable == nullptr) return write(std::get<rdf::Term>(node));
    const auto found = triple_terms_.find(*variable);
    if (found == triple_terms_.end()) return write(*variable);
    out_ += "<<( ";
    write(Triple{found->second->subject, found->second->predicate, found->second->object});
    out_ += " )>>";
  }

  /// In brackets, if it binds more loosely than its place demands.
  void write(const Expression& expression, Precedence least = Precedence::disjunction) {
    const Function function = expression.function;
    const auto* sign = std::ranges::find(syntax::operators, function, &syntax::Operator::function);
    const bool is_membership = function == Function::in || function == Function::not_in;
    if (function == Function::logical_not && expression.arguments.front().function == Function::exists) {
      out_ += "NOT ";
      return primary(expression.arguments.front());
    }
    if (sign == syntax::operators.end() && !is_membership) return primary(expression);
    const bool is_bracketed = (is_membership ? Precedence::relational : sign->precedence) < least;
    if (is_bracketed) out_ += '(';
    if (is_membership) {
      write(expression.arguments.front(), Precedence::additive);
      call(function == Function::in ? " IN " : " NOT IN ", std::span(expression.arguments).subspan(1));
    } else {
      operation(*sign, expression.arguments);
    }
    if (is_bracketed) out_ += ')';
  }

 private:
  static std::string iri_text(std::string_view iri) { return rdf::to_ntriples(rdf::TermView::iri(iri)); }

  void write(const rdf::Term& term) {
    if (term.suffix_as_written.empty()) return append_term(out_, term.view(), prefixes_);
    out_ += rdf::as_written(term);
  }

  void write(Variable variable) { out_.append("?").append(query_.name_of(variable)); }

  void line(std::string_view start = "") {
    constexpr std::size_t deepest_indent = 20;
    out_.append("\n").append(2 * std::min(depth_, deepest_indent), ' ').append(start);
  }

  template <class Items, class Write>
  void separated(const Items& items, std::string_view separator, Write write_one) {
    bool is_first = true;
    for (const auto& item : items) {
      if (!std::exchange(is_first, false)) out_ += separator;
      write_one(item);
    }
  }

  template <class Write>
  void braces(Write write_lines) {
    out_ += '{';
    ++depth_;
    write_lines();
    --depth_;
    line("}");
  }

  // Expressions.

  void operation(const syntax::Operator& sign, const std::vector<Expression>& arguments) {
    const auto tighter = static_cast<Precedence>(static_cast<int>(sign.precedence) + 1);
    if (sign.precedence == Precedence::unary) out_ += sign.symbol;
    // 1.1 needs brackets after "!". Without them, the query stays one of 1.2.
    if (sign.function == Function::logical_not && query_.has_1_2_syntax) return write(arguments[0], Precedence::unary);
    const bool chains = sign.precedence == Precedence::additive || sign.precedence == Precedence::multiplicative;
    separated(arguments, fmt::format(" {} ", sign.symbol), [&](const Expression& argument) {
      write(argument, chains && &argument == arguments.data() ? sign.precedence : tighter);
    });
  }

  void call(std::string_view name, std::span<const Expression> arguments) {
    out_.append(name) += '(';
    separated(arguments, ", ", [&](const Expression& argument) { write(argument); });
    out_ += ')';
  }

  void primary(const Expression& expression) {
    switch (expression.function) {
      case Function::constant:
        return write(expression.term);
      case Function::variable:
        if (const auto found = aggregates_.find(expression.variable); found != aggregates_.end()) {
          return aggregate(*found->second);
        }
        return write(expression.variable);
      case Function::bound:
        out_ += fmt::format("BOUND(?{})", query_.name_of(expression.variable));
        return;
      case Function::exists:
        out_ += "EXISTS ";
        return write(expression.pattern.front());
      case Function::equality_key:
        out_ += "true";  // The coarsest key there is.
        return;
      case Function::custom:
        append_term(out_, expression.term.view(), prefixes_);
        return call("", expression.arguments);
      default:
        return call(std::ranges::find(syntax::built_ins, expression.function, &syntax::BuiltIn::function)->keyword,
                    expression.arguments);
    }
  }

  void aggregate(const Aggregate& aggregate) {
    out_.append(syntax::aggregate_keywords[static_cast<std::size_t>(aggregate.kind)]);
    out_ += aggregate.distinct ? "(DISTINCT " : "(";
    if (aggregate.argument) {
      write(*aggregate.argument);
    } else {
      out_ += '*';
    }
    if (aggregate.separator != " ") append_term(out_ += "; SEPARATOR = ", rdf::TermView::literal(aggregate.separator));
    out_ += ')';
  }

  void assignment(const Assignment& assignment) {
    out_ += '(';
    write(assignment.expression);
    out_ += fmt::format(" AS ?{})", query_.name_of(assignment.variable));
  }

  // Paths.

  void write(const Path& path, PathLevel least) {
    using enum Path::Kind;
    const auto parts = [&](PathLevel level, std::string_view before, std::string_view between, std::string_view after) {
      const bool is_bracketed = level < least;
      const auto inner =
          path.kind == negated ? PathLevel::inverse : static_cast<PathLevel>(static_cast<int>(level) + 1);
      out_.append(is_bracketed ? "(" : "").append(before);
      separated(path.parts, between, [&](const Path& part) { write(part, inner); });
      out_.append(after).append(is_bracketed ? ")" : "");
    };
    switch (path.kind) {
      case link:
        return append_term(out_, rdf::TermView::iri(path.iri), prefixes_);
      case alternative:
        return parts(PathLevel::alternative, "", "|", "");
      case sequence:
        return parts(PathLevel::sequence, "", "/", "");
      case inverse:
        return parts(PathLevel::inverse, "^", "", "");
      case negated:
        return parts(PathLevel::primary, "!(", "|", ")");
      default:
        return parts(PathLevel::repeated, "", "",
                     path.kind == zero_or_more  ? "*"
                     : path.kind == one_or_more ? "+"
                                                : "?");
    }
  }

  // Patterns.

  /// `optional_conditions` is given for the group of an OPTIONAL, where a FILTER would become one of those.
  void group(const Pattern& whole, const std::vector<Expression>* optional_conditions) {
    const Pattern& pattern = unwrapped(whole);
    const std::vector<Expression>* conditions = optional_conditions;
    braces([&] {
      if (pattern.as<Select>() != nullptr && (conditions == nullptr || conditions->empty())) return subquery(pattern);
      const Filter* filter = conditions == nullptr ? pattern.as<Filter>() : nullptr;
      if (filter != nullptr) conditions = &filter->conditions;
      element(filter != nullptr ? pattern.operands.front() : pattern, true);
      if (conditions != nullptr) constraints("FILTER", *conditions);
    });
  }

  void constraints(std::string_view keyword, const std::vector<Expression>& conditions) {
    for (const Expression& condition : conditions) {
      line();
      call(keyword, std::span(&condition, 1));
    }
  }

  /// Writes lines that are joined with those before them in the group, of which there are none if `is_first`.
  void element(const Pattern& whole, bool is_first) {
    const Pattern& pattern = unwrapped(whole);
    if (pattern.as<Filter>() != nullptr || pattern.as<Select>() != nullptr || (is_left_deep(pattern) && !is_first)) {
      line();
      write(pattern);
    } else if (pattern.as<Join>() != nullptr) {
      for (const Pattern& operand : pattern.operands) element(operand, std::exchange(is_first, false));
    } else if (is_left_deep(pattern)) {
      element(pattern.operands.front(), true);
      left_deep(pattern);
    } else {
      line();
      joined(pattern);
    }
  }

  void left_deep(const Pattern& pattern) {
    if (const auto* extend = pattern.as<Extend>()) {
      line("BIND");
      return assignment(extend->assignment);
    }
    const auto* optional = pattern.as<LeftJoin>();
    line(optional != nullptr ? "OPTIONAL " : "MINUS ");
    group(pattern.operands.back(), optional != nullptr ? &optional->conditions : nullptr);
  }

  void joined(const Pattern& pattern) {
    if (const auto* triple = pattern.as<Triple>()) return statement(*triple);
    if (const auto* path = pattern.as<PathTriple>()) return statement(*path);
    if (const auto* closure = pattern.as<Closure>()) return statement(closure->triple);
    if (pattern.as<TripleTermPattern>() != nullptr) return with_triple_terms(pattern);
    if (const auto* values = pattern.as<Values>()) return data_block(*values);
    if (const auto* graph = pattern.as<Graph>()) return named_group("GRAPH ", graph->name, pattern);
    if (const auto* service = pattern.as<Service>()) {
      return named_group(service->silent ? "SERVICE SILENT " : "SERVICE ", service->endpoint, pattern);
    }
    if (pattern.operands.empty()) out_ += "{ FILTER(false) }";
    separated(pattern.operands, " UNION ", [&](const Pattern& branch) { write(branch); });
  }

  /// Writes triple terms in their places, unless a planner has made more than a statement of the triple that has them.
  void with_triple_terms(const Pattern& pattern) {
    const Pattern* inner = &pattern;
    for (; inner->as<TripleTermPattern>() != nullptr; inner = &unwrapped(inner->operands.front())) {
      triple_terms_[inner->as<TripleTermPattern>()->term] = inner->as<TripleTermPattern>();
    }
    const bool is_statement = inner->as<Triple>() != nullptr || inner->as<PathTriple>() != nullptr;
    if (is_statement) joined(*inner);
    triple_terms_.clear();
    if (!is_statement) write(as_functions(pattern));
  }

  template <class AnyTriple>
  void statement(const AnyTriple& triple) {
    write(triple);
    out_ += " .";
  }

  void named_group(std::string_view keyword, const Node& name, const Pattern& pattern) {
    out_ += keyword;
    write(name);
    out_ += ' ';
    write(pattern.operands.front());
  }

  void data_block(const Values& values) {
    out_ += "VALUES (";
    separated(values.variables, " ", [&](Variable variable) { write(variable); });
    out_ += ") ";
    braces([&] {
      for (const std::vector<rdf::Term>& row : values.rows) {
        line("(");
        separated(row, " ", [&](const rdf::Term& term) {
          if (!term.view().bound()) out_ += "UNDEF";
          write(term);
        });
        out_ += ')';
      }
    });
  }

  // Queries.

  void enter(const Select& select) {
    for (const Aggregate& aggregate : select.aggregates) aggregates_[aggregate.result] = &aggregate;
  }

  void query_form() {
    if (query_.form == QueryForm::select) return select_clause(query_.pattern);
    if (query_.form == QueryForm::ask) {
      out_ += "ASK";
    } else if (query_.form == QueryForm::describe) {
      out_ += query_.describe.empty() ? "DESCRIBE *" : "DESCRIBE ";
      separated(query_.describe, " ", [&](const Node& node) { write(node); });
    } else {
      out_ += "CONSTRUCT ";
      for (const TripleTermPattern& parts : query_.construct_terms) triple_terms_[parts.term] = &parts;
      braces([&] {
        for (const Triple& triple : query_.construct) {
          line();
          statement(triple);
        }
      });
      triple_terms_.clear();
    }
  }

  void subquery(const Pattern& pattern) {
    enter(*pattern.as<Select>());
    line();
    select_clause(pattern);
    where_and_modifiers(pattern);
  }

  void select_clause(const Pattern& pattern) {
    const Select& select = *pattern.as<Select>();
    out_ += select.distinct ? "SELECT DISTINCT " : select.reduced ? "SELECT REDUCED " : "SELECT ";
    if (select.projection.empty()) {
      // SPARQL cannot project nothing; a variable that is never bound comes nearest.
      const bool star_is_empty = !select.grouped && in_scope(pattern.operands.front()).empty();
      out_ += star_is_empty ? "*" : "?" + query_.unused_name();
    }
    separated(select.projection, " ", [&](Variable variable) {
      const auto assigned = std::ranges::find(select.assignments, variable, &Assignment::variable);
      assigned != select.assignments.end() ? assignment(*assigned) : write(variable);
    });
  }

  void where_and_modifiers(const Pattern& pattern) {
    const Select& select = *pattern.as<Select>();
    line("WHERE ");
    write(pattern.operands.front());
    if (!select.group_by.empty()) line("GROUP BY ");
    separated(select.group_by, " ", [&](const Assignment& key) {
      const bool is_plain = key.expression.function == Function::variable && key.expression.variable == key.variable;
      is_plain ? write(key.variable) : assignment(key);
    });
    if (!select.having.empty()) line("HAVING ");
    separated(select.having, " ", [&](const Expression& condition) { call("", std::span(&condition, 1)); });
    if (!select.order.empty()) line("ORDER BY ");
    separated(select.order, " ",
              [&](const OrderKey& key) { call(key.descending ? "DESC" : "ASC", std::span(&key.expression, 1)); });
    if (select.limit) line(fmt::format("LIMIT {}", *select.limit));
    if (select.offset != 0) line(fmt::format("OFFSET {}", select.offset));
    if (select.values) {
      line();
      data_block(*select.values);
    }
  }

  const Query& query_;
  Prefixes prefixes_;
  std::map<Variable, const Aggregate*> aggregates_;
  std::map<Variable, const TripleTermPattern*> triple_terms_;  ///< Of the statements being written.
  std::string out_;
  std::size_t depth_ = 0;
};

template <class Part>
std::string written(const Part& part, const Query& query, Iris iris) {
  QueryWriter writer(query, iris);
  writer.write(part);
  return writer.take();
}

}  // namespace

std::string to_text(const Query& query, Iris iris) { return written(query, query, iris); }
std::string to_text(const Pattern& pattern, const Query& query, Iris iris) { return written(pattern, query, iris); }
std::string to_text(const Triple& triple, const Query& query, Iris iris) { return written(triple, query, iris); }
std::string to_text(const PathTriple& triple, const Query& query, Iris iris) { return written(triple, query, iris); }
std::string to_text(const Node& node, const Query& query, Iris iris) { return written(node, query, iris); }
std::string to_text(const Expression& expression, const Query& query, Iris iris) {
  return written(expression, query, iris);
}

}  // namespace wend::sparql
