#include "evaluation/answer.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "rdf/triple_term.hpp"

namespace wend::evaluation {

Answer::Answer(const sparql::Query& query, Store& store, bool two_passes)
    : query_(query),
      store_(store),
      distinct_(query.select().distinct || query.select().reduced),
      two_passes_(two_passes),
      to_skip_(query.select().offset),
      limit_(query.select().limit) {
  if (query.form == sparql::QueryForm::ask) limit_ = std::min<std::uint64_t>(limit_.value_or(1), 1);
  read_template();
}

bool Answer::add(RowView values) {
  if (distinct_ || two_passes_) {
    const auto [number, is_new] = seen_.insert(values);
    if (distinct_ && !is_new) return false;
    if (!distinct_) {
      unsettled_.resize(seen_.size());
      ++unsettled_[number];
    }
  }
  accept(values);
  return true;
}

void Answer::settle(RowView values) {
  if (distinct_) {
    add(values);
  } else if (const Position known = seen_.find(values); known != rdf::nowhere && unsettled_[known] > 0) {
    --unsettled_[known];
  } else {
    accept(values);
  }
}

void Answer::describe_blank_nodes() {
  std::set<TermId> described;
  for (Position at = 0; at < triples_.size(); ++at) {
    const TermId object = triples_[at][2];
    if (!store_.dictionary[object].is_blank() || !described.insert(object).second) continue;
    store_.triples.for_each({object}, [&](const rdf::Quad& quad) { add_triple(RowView(quad).first(3)); });
  }
}

sparql::Head Answer::head() const {
  sparql::Head head{.form = query_.form, .prefixes = query_.prefixes};
  if (is_graph(query_.form)) {
    head.variables = {"subject", "predicate", "object"};
  } else {
    for (const sparql::Variable variable : query_.select().projection)
      head.variables.push_back(query_.name_of(variable));
  }
  return head;
}

void Answer::read_template() {
  const auto& projection = query_.select().projection;
  std::map<sparql::Node, std::size_t> made;
  const auto part_of = [&](const sparql::Node& node) -> Part {
    if (const auto known = made.find(node); known != made.end()) return {.made = known->second};
    if (const auto* variable = std::get_if<sparql::Variable>(&node)) {
      const auto column = std::ranges::find(projection, *variable);
      return {.column = column != projection.end() ? static_cast<std::size_t>(column - projection.begin()) + 1 : 0};
    }
    const rdf::TermView term = std::get<rdf::Term>(node).view();
    if (!term.is_blank()) return {.constant = store_.dictionary.intern(term)};
    made_terms_.emplace_back();
    return {.made = made[node] = made_terms_.size()};
  };
  for (const auto& [term, subject, predicate, object] : query_.construct_terms) {
    const std::array parts{part_of(subject), part_of(predicate), part_of(object)};
    made_terms_.emplace_back(parts);
    made[term] = made_terms_.size();
  }
  for (const sparql::Triple& triple : query_.construct) {
    template_.insert(template_.end(), {part_of(triple.subject), part_of(triple.predicate), part_of(triple.object)});
  }
}

void Answer::accept(RowView values) {
  if (full()) return;
  if (to_skip_ > 0) {
    --to_skip_;
    return;
  }
  ++taken_;
  if (!is_graph(query_.form)) {
    rows_.terms.insert(rows_.terms.end(), values.begin(), values.end());
    ++rows_.count;
    return;
  }
  std::vector<TermId> made;
  const auto fill = [&](const Part& part) {
    if (part.column != 0) return values[part.column - 1];
    return part.made != 0 ? made[part.made - 1] : part.constant;
  };
  made.reserve(made_terms_.size());
  for (const auto& parts : made_terms_) {
    made.push_back(parts ? triple_term_of(fill((*parts)[0]), fill((*parts)[1]), fill((*parts)[2]))
                         : store_.dictionary.new_blank());
  }
  for (std::size_t i = 0; i < template_.size(); i += 3) {
    add_triple(std::array{fill(template_[i]), fill(template_[i + 1]), fill(template_[i + 2])});
  }
}

/// Its depth is at most twice the limit: that of the template, and that of a value.
TermId Answer::triple_term_of(TermId subject, TermId predicate, TermId object) {
  rdf::Dictionary& terms = store_.dictionary;
  return terms.intern(rdf::triple_term(terms[subject], terms[predicate], terms[object]).view());
}

void Answer::add_triple(RowView triple) {
  const rdf::TermView subject = store_.dictionary[triple[0]];
  const bool is_rdf =
      (subject.is_iri() || subject.is_blank()) && store_.dictionary.is_iri(triple[1]) && triple[2] != no_term;
  if (!is_rdf || !triples_.insert(triple).second) return;
  rows_.terms.insert(rows_.terms.end(), triple.begin(), triple.end());
  ++rows_.count;
}

}  // namespace wend::evaluation
