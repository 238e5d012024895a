#include "tests/referee/generator.hpp"

#include <initializer_list>
#include <utility>

#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::testing {
namespace {

/// A braced list is evaluated from left to right, so a seed means the same with every compiler.
std::string words(std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string& part : parts) text += part.empty() ? "" : part + ' ';
  return text;
}

}  // namespace

Documents Generator::web() {
  std::string turtle;
  for (auto count = 12 + random_() % 14; count > 0; --count)
    turtle += words({resource(), predicate(), constant(), "."});
  for (int count = is_1_2_ ? 5 : 0; count > 0; --count)
    turtle += words({resource(), predicate(), constant(), "~", resource(), "."});
  Documents web = web_of(turtle);
  // An annotation is published with the subject of its triple, and with its reifier.
  for (const auto& [iri, triples] : Documents(web)) {
    for (const Tuple& triple : triples) {
      if (triple[1].value != rdf::vocabulary::rdf_reifies) continue;
      web[std::string(rdf::parts_of(triple[2].view())[0].value)].push_back(triple);
    }
  }
  if (!is_wild_) return web;
  for (const auto& [iri, triples] : Documents(web))
    web[std::string(example) + resource().substr(1)].push_back(triples.front());
  return web;
}

std::string Generator::constant() {
  if (is_1_2_ && chance(25)) {
    return pick(
        {"<<( :a :p :b )>>", "<<( :b :q 1 )>>", "<<( :b :q 1.0 )>>", "<<( :c :p <<( :a :p :b )>> )>>", "'x'@en--rtl"});
  }
  return chance(75) ? resource() : pick({"1", "2", "'x'"});
}

std::string Generator::triple_term(Names& known) {
  const auto part = [&](const std::string& otherwise) {
    return chance(75) ? known.emplace_back(variable()) : otherwise;
  };
  return words({"<<(", part(resource()), chance(50) ? "?e" : predicate(),
                chance(15) ? triple_term(known) : part(constant()), ")>>"});
}

std::string Generator::expression_of_1_2() {
  if (chance(30)) return words({"TRIPLE(", variable(), ",", predicate(), ",", variable(), ")"});
  return words({pick({"isTRIPLE(", "SUBJECT(", "OBJECT(", "hasLANGDIR("}), variable(), ")"});
}

std::string Generator::independent_patterns() {
  Names names = chance(30) ? Names{"?x", "?y", "?z"} : Names{"?x", "?y"};
  std::string text;
  while (!names.empty()) {
    const auto chain = names.begin() + static_cast<std::ptrdiff_t>(random_() % names.size());
    const std::string middle = *chain + '1';
    if (text.find(middle) == std::string::npos) {
      text +=
          chance(80) ? words({resource(), predicate(), middle, "."}) : words({middle, predicate(), resource(), "."});
      continue;
    }
    const std::string step = words({middle, chance(80) ? predicate() : path(1), *chain + '2'});
    text += words({chance(80) ? step : words({"{", middle, ":p [] OPTIONAL {", step, "} }"}), "."});
    if (chance(20)) text += words({*chain + '2', predicate(), "[] ."});
    names.erase(chain);
  }
  return text;
}

std::string Generator::select(const Names& known, int depth) {
  // Only a projected variable takes a binding in.
  const std::string key = known.empty() ? variable() : pick(known);
  const std::string where = group(known.empty() ? Names{} : Names{key}, depth);
  const std::string distinct = chance(25) ? "DISTINCT" : "";
  if (chance(25)) return words({"SELECT", distinct, key, "?a ?b ?c ?d", where});

  const std::string second = new_variable();
  std::string text;
  if (chance(40)) {
    const std::string aggregate =
        chance(25) ? "COUNT(*)"
                   : words({pick({"COUNT(", "COUNT(DISTINCT", "SUM(", "MIN(", "MAX("}), expression({}, 0), ")"});
    const bool has_key = !known.empty() || chance(70);
    text = words({"SELECT", distinct, has_key ? key : "", "(", aggregate, "AS", second, ")", where,
                  has_key ? "GROUP BY " + key : "", chance(20) ? "HAVING (COUNT(*) > 1)" : ""});
    if (!has_key) return text;
  } else {
    text = words({"SELECT", distinct, key, "(", chance(70) ? variable() : expression({}, 1), "AS", second, ")", where});
  }
  // Links lead only to the solutions that start from a binding, which may not be the first of all.
  if (chance(60) || (!is_wild_ && !known.empty())) return text;
  return words(
      {text, "ORDER BY", pick({"ASC(", "DESC("}), second, ")", key, pick({"LIMIT 1", "LIMIT 3", "OFFSET 1", ""})});
}

std::string Generator::group(const Names& known, int depth) {
  Names own;
  std::string text = is_wild_ && chance(25) ? "" : triple(own, known);
  for (auto count = random_() % 3 + (depth == 2 ? 1 : 0); count > 0; --count) text += element(own, depth);
  return "{ " + text + "}";
}

std::string Generator::element(Names& known, int depth) {
  const auto inner = [&] { return group(known, depth - 1); };
  switch (random_() % (depth > 0 ? 16 : 6)) {
    case 0:
      return words({"FILTER(", chance(30) ? words({variable(), "=", variable()}) : expression(known, depth), ")"});
    case 1: {
      // The braces let other patterns use the variable too.
      const std::string value = expression(known, depth);
      if (is_wild_ && chance(50)) return words({"{ BIND(", value, "AS", variable(), ") }"});
      return words({"BIND(", value, "AS", new_variable(), ")"});
    }
    case 2:
      return values();
    case 6:
    case 7:
      return words({"OPTIONAL", inner()});
    case 8:
      return words({inner(), "UNION", inner()});
    case 9:
      return words({"MINUS", inner()});
    case 10:
      return words({pick({"FILTER EXISTS", "FILTER NOT EXISTS"}), inner()});
    case 11:
      return words({"{", select(known, depth - 1), "}"});
    case 12:
      if (is_wild_ && has_graphs_) return words({"GRAPH", chance(70) ? variable() : resource(), inner()});
      [[fallthrough]];
    case 13:
      return inner() + ' ';
    case 14:
      return aggregate_then_step(known, depth);
    case 15:
      return service_.empty() ? triple(known, {}) : service(known, depth);
    default:
      return triple(known, {});
  }
}

/// A subquery that may well have no solution, and a step from a resource that depends on its aggregates.
std::string Generator::aggregate_then_step(Names& known, int depth) {
  const std::string first = new_variable();
  const std::string second = new_variable();
  const std::string chosen = new_variable();
  const auto aggregate = [&](const std::string& name) {
    return words({"(", pick({"COUNT(", "MIN(", "MAX("}), variable(), ") AS", name, ")"});
  };
  const std::string subquery = words({"{ SELECT", aggregate(first), aggregate(second), group({}, depth - 1), "}"});
  const std::string choice = pick({"IF(isIRI(" + first + "), " + first + ", :b)", "IF(" + first + " > 1, :c, :d)",
                                   "IF(" + first + " = " + second + ", :e, :a)"});
  known.push_back(chosen);
  return words(
      {subquery, "BIND(COALESCE(", choice, ",", resource(), ") AS", chosen, ")", chosen, predicate(), variable(), "."});
}

std::string Generator::service(Names& known, int depth) {
  const std::string url = std::exchange(service_, "");
  const bool had_graphs = std::exchange(has_graphs_, false);
  const std::string inner = chance(40) ? words({"{", select(known, depth - 1), "}"}) : group(known, depth - 1);
  has_graphs_ = had_graphs;
  service_ = url;
  return words({"SERVICE", chance(30) ? "SILENT" : "", "<" + url + ">", inner});
}

std::string Generator::triple(Names& known, const Names& from_outside) {
  const Names& starts = known.empty() ? from_outside : known;
  std::string subject = starts.empty() || chance(15) ? resource() : pick(starts);
  if (is_wild_ && chance(60)) subject = variable();
  const std::string verb = chance(25) ? path(2) : is_wild_ && chance(10) ? variable() : predicate();
  const std::string object = is_1_2_ && chance(20) ? triple_term(known) : chance(85) ? variable() : constant();
  for (const std::string& end : {subject, object}) {
    if (end.starts_with('?')) known.push_back(end);
  }
  if (!is_1_2_ || verb.starts_with('(') || chance(65)) return words({subject, verb, object, "."});
  const std::string reifier = chance(50) ? "~ " + known.emplace_back(variable()) : "";
  if (chance(40)) return words({"<<", subject, verb, object, reifier, ">> ."});
  return words({subject, verb, object, reifier, "{|", predicate(), variable(), "|} ."});
}

std::string Generator::path(int depth) {
  if (depth == 0) return predicate();
  switch (random_() % (is_wild_ ? 8 : 6)) {
    case 0:
      return words({"(", path(depth - 1), "/", path(depth - 1), ")"});
    case 1:
      return words({"(", path(depth - 1), "|", path(depth - 1), ")"});
    case 2:
      return words({"(!", predicate(), ")"});
    case 6:
      return words({"(^", path(depth - 1), ")"});
    case 7:
      return words({"(!(^", predicate(), chance(50) ? "|" + predicate() : "", "))"});
    default:
      // Whether a path of no step holds depends on triples that no link may lead to.
      return words({"((", path(depth - 1), ")", is_wild_ ? pick({"*", "+", "?"}) : "+", ")"});
  }
}

std::string Generator::expression(const Names& known, int depth) {
  if (is_1_2_ && chance(20)) return expression_of_1_2();
  switch (random_() % (depth > 0 ? 10 : 5)) {
    case 0:
      return words({pick({"BOUND(", "!BOUND(", "isIRI("}), variable(), ")"});
    case 1:
      return words({"(", variable(), pick({"=", "!=", "<"}), chance(50) ? variable() : constant(), ")"});
    case 2:
      return words({"COALESCE(", variable(), ",", constant(), ")"});
    case 3:
    case 4:
      return variable();
    case 5:
    case 6:
      return words({"(", expression(known, depth - 1), pick({"&&", "||"}), expression(known, depth - 1), ")"});
    case 7:
      return words({"IF(", expression(known, depth - 1), ",", variable(), ",", constant(), ")"});
    default:
      return words({pick({"EXISTS", "NOT EXISTS"}), group(known, depth - 1)});
  }
}

std::string Generator::values() {
  std::string text = words({"VALUES (", pick({"?a", "?b"}), pick({"?c", "?d"}), ") {"});
  const auto cell = [&] { return chance(40) ? "UNDEF" : chance(10) ? ":nowhere" : constant(); };
  for (auto count = 1 + random_() % 3; count > 0; --count) text += words({"(", cell(), cell(), ")"});
  return text + "} ";
}

}  // namespace wend::testing
