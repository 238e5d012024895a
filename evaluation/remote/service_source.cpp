#include "evaluation/remote/service_source.hpp"

#include <algorithm>

#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::evaluation {
namespace {

/// Whether all requests for the pattern see the same solutions, also at the engines that take a VALUES block into a
/// subquery and below its LIMIT.
bool can_be_asked_in_blocks(const sparql::Pattern& body) {
  bool can = true;
  planner::for_each_pattern(body, [&](const sparql::Pattern& part) {
    const auto* select = part.as<sparql::Select>();
    can = can && (select == nullptr || (!select->limit && select->offset == 0)) &&
          std::ranges::all_of(sparql::expressions_of(part),
                              [](const auto* one) { return sparql::is_deterministic(*one); });
  });
  return can;
}

}  // namespace

ServiceSource::ServiceSource(const sparql::Pattern& service, const sparql::Query& query, Store& store,
                             std::vector<Trouble>& troubles)
    : BindJoinSource(service.operands.front(), query, store, troubles), silent_(service.as<sparql::Service>()->silent) {
  const sparql::Pattern& body = service.operands.front();
  // A solution that leaves a variable unbound would come back once for each value that was sent for it.
  const sparql::Variables certain = can_be_asked_in_blocks(body) ? sparql::certain(body) : sparql::Variables();
  for (const sparql::Variable variable : variables_) sent_.push_back(certain.contains(variable));
  if (silent_) after_failure_.add(std::vector<TermId>(variables_.size()));
}

std::vector<TermId> ServiceSource::key_of(TermId endpoint, RowView values) const {
  std::vector<TermId> key;
  for (std::size_t i = 0; i < values.size(); ++i) {
    // A blank node matches nothing there, but its row stays if the service fails silently, so that must be found out.
    const bool dropped = !sent_[i] || (silent_ && store_.dictionary[values[i]].is_blank());
    key.push_back(dropped ? no_term : values[i]);
  }
  key.push_back(endpoint);
  return key;
}

Position ServiceSource::ask(TermId endpoint, RowView values) {
  const std::vector<TermId> key = key_of(endpoint, values);
  const auto [number, is_new] = keys_.insert(key);
  if (!is_new) return number;
  tables_of_.push_back(nullptr);
  std::vector<bool> shape;
  shape.reserve(key.size());
  for (const TermId id : key) shape.push_back(id != no_term);
  shapes_.insert(std::move(shape));

  if (!store_.dictionary.is_iri(endpoint)) {
    answer({number}, fail("", "its endpoint is not bound to an IRI"));
  } else if (std::ranges::any_of(key, [&](TermId id) { return store_.dictionary[id].is_blank(); })) {
    answer({number}, no_solution_);
  } else {
    enqueue(std::string(store_.dictionary[endpoint].value), number);
  }
  return number;
}

Table& ServiceSource::settled_solutions(TermId endpoint, RowView values) {
  if (!store_.dictionary.is_iri(endpoint)) return fail("", "its endpoint is not bound to an IRI");
  const std::vector<TermId> key = key_of(endpoint, values);
  for (const std::vector<bool>& shape : shapes_) {
    std::vector<TermId> wider = key;
    for (std::size_t i = 0; i < values.size(); ++i) wider[i] = shape[i] ? key[i] : no_term;
    const Position asked = keys_.find(wider);
    if (asked != rdf::nowhere && tables_of_[asked] != nullptr) return *tables_of_[asked];
  }
  report({Trouble::Effect::short_answer, std::string(store_.dictionary[endpoint].value),
          "was not asked about some rows, which were found only when the requests had ended"});
  return no_solution_;
}

void ServiceSource::receive(const Block& block, const sparql::RemoteRows& rows) {
  using State = sparql::RemoteRows::State;
  Arriving& arriving = arriving_[block.keys.front()];
  if (rows.anew) arriving = {};
  rdf::PackedTerms::Reader reader(rows.terms);
  std::vector<TermId> row(variables_.size());
  for (std::uint64_t i = 0; i < rows.count; ++i) {
    std::ranges::generate(row, [&] {
      const rdf::TermView term = reader.next();
      if (!term.is_blank()) return store_.dictionary.intern(term);
      TermId& blank = arriving.blanks[std::string(term.value)];
      return blank != no_term ? blank : blank = store_.dictionary.new_blank();
    });
    arriving.table.add(row);
  }
  if (rows.state == State::more) return;

  if (rows.state == State::whole || (rows.state == State::cut && !silent_)) {
    if (rows.state == State::cut) report({Trouble::Effect::short_answer, block.endpoint, rows.cause});
    answer(block.keys, tables_.emplace_back(std::move(arriving.table)));
  } else {
    answer(block.keys, fail(block.endpoint, rows.cause));
  }
  arriving_.erase(block.keys.front());
}

void ServiceSource::answer(const std::vector<Position>& keys, Table& table) {
  for (const Position key : keys) tables_of_[key] = &table;
  answered_.insert(answered_.end(), keys.begin(), keys.end());
}

Table& ServiceSource::fail(const std::string& endpoint, const std::string& cause) {
  report({silent_ ? Trouble::Effect::silenced : Trouble::Effect::fatal, endpoint, "SERVICE failed: " + cause});
  return after_failure_;
}

std::size_t ServiceSource::bytes() const {
  std::size_t total = BindJoinSource::bytes();
  for (const Table& table : tables_) total += table.bytes();
  for (const auto& [key, arriving] : arriving_) total += arriving.table.bytes();
  return total;
}

}  // namespace wend::evaluation
