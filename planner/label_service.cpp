#include "planner/label_service.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "planner/walk.hpp"
#include "sparql/build.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

struct LabelKind {
  std::string_view suffix, property;
};

constexpr LabelKind alternative_label{"AltLabel", "http://www.w3.org/2004/02/skos/core#altLabel"};
constexpr LabelKind plain_label{"Label", "http://www.w3.org/2000/01/rdf-schema#label"};
/// A suffix stands before any that it ends with.
constexpr std::array label_kinds{alternative_label, plain_label,
                                 LabelKind{"Description", "http://schema.org/description"}};

struct WantedLabel {
  Node resource;
  std::string_view property;
  Variable target{};
};

/// One call of the service.
struct LabelCall {
  std::vector<std::string> languages;
  std::vector<WantedLabel> wanted;
  std::uint32_t position = 0;
};

void add_languages(std::string_view list, std::vector<std::string>& languages) {
  while (!list.empty()) {
    const std::string_view item = list.substr(0, list.find(','));
    list.remove_prefix(std::min(item.size() + 1, list.size()));
    // Wikidata's own page puts the user's language in the place of "[AUTO_LANGUAGE]".
    const std::string language = ascii::to_lower(ascii::trim(item));
    if (!language.empty() && !language.starts_with('[') && std::ranges::count(languages, language) == 0) {
      languages.push_back(language);
    }
  }
}

LabelCall read_label_call(const Pattern& body) {
  LabelCall call;
  for_each_pattern(body, [&](const Pattern& pattern) {
    const auto* triple = pattern.as<Triple>();
    const auto* predicate = triple != nullptr ? std::get_if<rdf::Term>(&triple->predicate) : nullptr;
    if (predicate == nullptr) return;
    call.position = triple->position;
    if (const auto* value = std::get_if<rdf::Term>(&triple->object)) {
      if (predicate->value == "http://wikiba.se/ontology#language") add_languages(value->value, call.languages);
    } else if (const auto* kind = std::ranges::find(label_kinds, predicate->value, &LabelKind::property);
               kind != label_kinds.end()) {
      call.wanted.push_back({triple->subject, kind->property, std::get<Variable>(triple->object)});
    }
  });
  if (call.languages.empty()) call.languages.emplace_back("en");
  return call;
}

/// Leaves an empty pattern in the place of each, outside subqueries.
void take_label_calls(Pattern& pattern, std::vector<LabelCall>& calls) {
  if (const auto* service = pattern.as<Service>()) {
    if (service->endpoint != Node(rdf::Term::iri("http://wikiba.se/ontology#label"))) return;
    calls.push_back(read_label_call(pattern.operands.front()));
    pattern = {};
  } else if (pattern.as<Select>() == nullptr) {
    for (Pattern& operand : pattern.operands) take_label_calls(operand, calls);
  }
}

class LabelExpander {
 public:
  explicit LabelExpander(Query& query) : query_(query) {}

  void expand(Pattern& subquery) {
    Pattern& where = subquery.operands.front();
    std::vector<LabelCall> calls;
    take_label_calls(where, calls);
    // Those that name their variables go first, so that the others leave these alone.
    std::ranges::stable_partition(calls, [](const LabelCall& call) { return !call.wanted.empty(); });
    for (LabelCall& call : calls) {
      if (call.wanted.empty()) call.wanted = wanted_by_name(subquery);
      for (const WantedLabel& wanted : call.wanted) {
        Pattern& place = place_for(wanted.target, where);
        place = labelled(std::move(place), wanted, call);
      }
    }
  }

 private:
  [[nodiscard]] std::vector<WantedLabel> wanted_by_name(const Pattern& subquery) const {
    const Select& select = *subquery.as<Select>();
    const Variables bound = in_scope(subquery.operands.front());
    Variables unbound(select.projection.begin(), select.projection.end());
    for (const Expression* expression : expressions_of(subquery)) unbound.merge(mentioned(*expression));
    for (const Assignment& assignment : select.assignments) unbound.erase(assignment.variable);
    std::erase_if(unbound, [&](Variable variable) { return bound.contains(variable); });

    std::vector<WantedLabel> wanted;
    for (const Variable target : unbound) {
      const std::string_view name = query_.name_of(target);
      for (const LabelKind& kind : label_kinds) {
        if (!name.ends_with(kind.suffix)) continue;
        const std::string_view stem = name.substr(0, name.size() - kind.suffix.size());
        const auto resource =
            std::ranges::find_if(bound, [&](Variable other) { return query_.name_of(other) == stem; });
        if (resource == bound.end()) continue;
        wanted.push_back({*resource, kind.property, target});
        break;
      }
    }
    return wanted;
  }

  /// The service runs last, but before the filters and BINDs at the end of the group that read its variable.
  static Pattern& place_for(Variable target, Pattern& where) {
    Pattern* place = &where;
    for (Pattern* at = &where; at->as<Filter>() != nullptr || at->as<Extend>() != nullptr; at = &at->operands.front()) {
      const auto reads = [&](const Expression* expression) { return mentioned(*expression).contains(target); };
      if (std::ranges::any_of(expressions_of(*at), reads)) place = &at->operands.front();
    }
    return *place;
  }

  static Expression text(std::string_view value) { return make_constant(rdf::Term::literal(value)); }

  Pattern labelled(Pattern pattern, const WantedLabel& wanted, const LabelCall& call) {
    const auto* variable = std::get_if<Variable>(&wanted.resource);
    const Expression resource =
        variable != nullptr ? make_variable(*variable) : make_constant(std::get<rdf::Term>(wanted.resource));
    // An OPTIONAL would match every label to a variable that is unbound, so that gets an IRI that names nothing.
    const Expression nothing = make_constant(rdf::Term::iri("urn:wend:nothing"));
    const Expression unless_literal =
        make_call(Function::if_then_else, make_call(Function::is_literal, resource), nothing, resource);
    const Variable subject = query_.add_hidden_variable();
    pattern =
        make_pattern(Extend{{subject, make_call(Function::coalesce, unless_literal, nothing)}}, std::move(pattern));

    Expression first_found{Function::coalesce};
    for (const std::string& language : call.languages) {
      const Variable label = query_.add_hidden_variable();
      Pattern labels = make_pattern(
          Filter{{make_call(Function::equal, make_call(Function::lang, make_variable(label)), text(language))}},
          Pattern{Triple{subject, rdf::Term::iri(wanted.property), label, call.position}});
      Variable found = label;
      if (wanted.property == alternative_label.property) {
        found = query_.add_hidden_variable();
        labels = make_pattern(listing(subject, label, language, found), std::move(labels));
      }
      pattern = make_pattern(LeftJoin{}, std::move(pattern), std::move(labels));
      first_found.arguments.push_back(make_variable(found));
    }
    if (wanted.property == plain_label.property) {
      first_found.arguments.push_back(
          make_call(Function::replace, make_call(Function::str, resource), text("^https?://[^ ]*/entity/"), text("")));
    }
    return make_pattern(Extend{{wanted.target, std::move(first_found)}}, std::move(pattern));
  }

  /// Binds `list` to all labels of each subject, with commas between them.
  Select listing(Variable subject, Variable label, const std::string& language, Variable list) {
    const Variable joined = query_.add_hidden_variable();
    return {.grouped = true,
            .group_by = {{subject, make_variable(subject)}},
            .aggregates = {{Aggregate::Kind::group_concat, false, make_call(Function::str, make_variable(label)), ", ",
                            joined}},
            .assignments = {{list, make_call(Function::strlang, make_variable(joined), text(language))}},
            .projection = {subject, list}};
  }

  Query& query_;
};

}  // namespace

void expand_label_service(Query& query) {
  for_each_pattern(query.pattern, [&](Pattern& pattern) {
    if (pattern.as<Select>() != nullptr) LabelExpander(query).expand(pattern);
  });
}

}  // namespace wend::planner
