#include "evaluation/answer.hpp"

#include <algorithm>
#include <map>
#include <set>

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

std::size_t Answer::bytes() const {
  return seen_.bytes() + unsettled_.capacity() * sizeof(std::uint64_t) + triples_.bytes() +
         rows_.terms.capacity() * sizeof(TermId);
}

void Answer::read_template() {
  const auto& projection = query_.select().projection;
  std::map<std::string, std::size_t> blanks;
  for (const sparql::Triple& triple : query_.construct) {
    for (const sparql::Node* node : {&triple.subject, &triple.predicate, &triple.object}) {
      Part& part = template_.emplace_back();
      if (const auto* variable = std::get_if<sparql::Variable>(node)) {
        const auto column = std::ranges::find(projection, *variable);
        if (column != projection.end()) part.column = column - projection.begin() + 1;
      } else if (const auto& term = std::get<rdf::Term>(*node); term.view().is_blank()) {
        part.blank = blanks.try_emplace(term.value, blanks.size() + 1).first->second;
      } else {
        part.constant = store_.dictionary.intern(term.view());
      }
    }
  }
  template_blanks_ = blanks.size();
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
  std::vector<TermId> blanks(template_blanks_);
  std::ranges::generate(blanks, [&] { return store_.dictionary.new_blank(); });
  const auto fill = [&](const Part& part) {
    if (part.column != 0) return values[part.column - 1];
    return part.blank != 0 ? blanks[part.blank - 1] : part.constant;
  };
  for (std::size_t i = 0; i < template_.size(); i += 3) {
    add_triple(std::array{fill(template_[i]), fill(template_[i + 1]), fill(template_[i + 2])});
  }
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
