#include "evaluation/remote/service_source.hpp"

#include <algorithm>

#include "planner/federation/remote_patterns.hpp"
#include "planner/federation/vendor.hpp"

namespace wend::evaluation {
namespace {

constexpr const char* no_endpoint = "its endpoint is not bound to an IRI";

std::vector<sparql::Variable> listed_in_scope(const sparql::Pattern& pattern) {
  const sparql::Variables variables = sparql::in_scope(pattern);
  return {variables.begin(), variables.end()};
}

sparql::Variables keyed_in_service(const sparql::Pattern& service) {
  const bool is_whole_query = !service.as<sparql::Service>()->query.empty();
  return is_whole_query ? sparql::Variables() : planner::bindable_variables(service.operands.front());
}

}  // namespace

ServiceSource::ServiceSource(const sparql::Pattern& service, RemoteContext& context)
    : BindJoinSource({service, service.operands.front(), listed_in_scope(service), keyed_in_service(service)}, context),
      service_(*service.as<sparql::Service>()) {}

std::vector<TermId> ServiceSource::key_of(RowView values) const {
  std::vector<TermId> key = BindJoinSource::key_of(values);
  // A blank node matches nothing there, but its row stays if the service fails silently, so that must be found out.
  for (std::size_t column = 0; service_.silent && column < variables_.size(); ++column) {
    if (store_.dictionary[key[column]].is_blank()) key[column] = no_term;
  }
  return key;
}

void ServiceSource::route(Position key) {
  const TermId endpoint = keys_[key].back();
  if (!store_.dictionary.is_iri(endpoint)) return fail({"", {key}}, no_endpoint);
  if (planner::is_vendor_service(store_.dictionary[endpoint].value)) {
    return fail({std::string(store_.dictionary[endpoint].value), {key}},
                "it is built into some store and has no address; give that store as the only --endpoint");
  }
  if (std::ranges::any_of(keys_[key], [&](TermId id) { return store_.dictionary[id].is_blank(); })) return;
  enqueue(std::string(store_.dictionary[endpoint].value), key);
}

BindJoinSource::Fate ServiceSource::fate_of(RowView values) {
  if (!store_.dictionary.is_iri(values.back())) {
    fail({}, no_endpoint);
    return service_.silent ? Fate::unchanged : Fate::dropped;
  }
  const std::vector<Position> asked = keys_of(values);
  if (!asked.empty()) return failed_.contains(asked.front()) ? Fate::unchanged : Fate::joined;
  report({Trouble::Effect::short_answer, std::string(store_.dictionary[values.back()].value),
          "was not asked about some rows, which were found only when the requests had ended"});
  return Fate::dropped;
}

sparql::RemoteSelect ServiceSource::select(SentBlock& sent) {
  if (service_.query.empty()) return plain_select(sent, false);
  return {.endpoint = sent.block.endpoint,
          .variables = names_,
          .query = service_.query,
          .repeats = repeats_,
          .gives_graph = context_.query.form == sparql::QueryForm::describe};
}

void ServiceSource::take(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader) {
  using State = sparql::RemoteRows::State;
  const auto add_all = [&](const sparql::RemoteRows& part) {
    for_each_row(part, columns_of(sent).size(), [&](auto row) { add(sent, row, part.from_virtuoso, loader); });
  };
  const std::string& endpoint = sent.block.endpoint;
  if (service_.silent) {
    // It gives all its rows or none.
    sent.held.push_back(rows);
    if (rows.state == State::whole) std::ranges::for_each(sent.held, add_all);
    if (!rows.cause.empty()) fail(sent.block, rows.cause);
    return;
  }
  add_all(rows);
  const bool has_failed = rows.state == State::failed || rows.state == State::too_long;
  if (!has_failed || !service_.query.empty()) return report_shortfall(endpoint, rows);
  if (!rows.is_refused || is_unbound(sent.block.keys.front())) return fail(sent.block, rows.cause);
  // Whether the keys or the pattern are at fault shows when the other blocks have been answered.
  refusals_.emplace(endpoint, rows.cause);
  report_shortfall(endpoint, rows);
}

void ServiceSource::keep(SentBlock& sent, std::vector<TermId> solution, std::size_t number) {
  solution.push_back(keys_[sent.block.keys.front()].back());
  BindJoinSource::keep(sent, std::move(solution), number);
}

void ServiceSource::conclude() {
  for (const auto& [endpoint, cause] : std::exchange(refusals_, {})) {
    if (!has_answered(endpoint)) fail({endpoint}, cause);
  }
}

void ServiceSource::fail(const Block& block, const std::string& cause) {
  report({service_.silent ? Trouble::Effect::silenced : Trouble::Effect::fatal, block.endpoint,
          "SERVICE failed: " + cause});
  if (!service_.silent) return;
  failed_.insert(block.keys.begin(), block.keys.end());
  unchanged_.insert(unchanged_.end(), block.keys.begin(), block.keys.end());
}

}  // namespace wend::evaluation
