#include "rdf/readers/jsonld/term_definer.hpp"

#include <algorithm>
#include <array>

#include "rdf/iri.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::jsonld {
namespace {

bool is_identifier(std::string_view text) { return is_absolute(text) || is_blank_identifier(text); }

bool is_ignored_word(const Json* value) {
  return value != nullptr && value->is_string() && has_keyword_form(value->text) && !is_keyword(value->text);
}

bool may_define_type_keyword(const Json& value) {
  return value.is_object() && !value.items.empty() && std::ranges::all_of(value.items, [](const Json& member) {
           return member.key == "@protected" || (member.key == "@container" && member.is("@set"));
         });
}

Result<> check_keys(const Json& value) {
  static constexpr auto known =
      std::to_array<std::string_view>({"@id", "@type", "@container", "@context", "@direction", "@index", "@language",
                                       "@nest", "@prefix", "@protected", "@reverse"});
  for (const Json& member : value.items) {
    if (std::ranges::find(known, member.key) == known.end()) return failure("invalid term definition");
  }
  return {};
}

Result<> read_container(const Json& value, TermDefinition& definition) {
  static constexpr auto flags = std::to_array<std::pair<std::string_view, bool Containers::*>>({
      {"@graph", &Containers::graph},
      {"@id", &Containers::id},
      {"@index", &Containers::index},
      {"@language", &Containers::language},
      {"@list", &Containers::list},
      {"@set", &Containers::set},
      {"@type", &Containers::type},
  });
  const Json* words = value.find("@container");
  if (words == nullptr || words->is_null()) return {};
  if (definition.is_reverse && !words->is("@set") && !words->is("@index")) return failure("invalid reverse property");
  Containers& has = definition.container;
  for (const Json& word : words->as_array()) {
    const auto* flag = std::ranges::find_if(flags, [&word](const auto& known) { return word.is(known.first); });
    if (flag == flags.end()) return failure("invalid container mapping");
    has.*flag->second = true;
  }
  const std::size_t kinds = words->as_array().size() - (has.set ? 1 : 0) - (has.graph && (has.id || has.index) ? 1 : 0);
  if (kinds > 1 || (has.list && has.set)) return failure("invalid container mapping");
  if (!has.type) return {};
  if (definition.type.empty()) definition.type = "@id";
  if (definition.type != "@id" && definition.type != "@vocab") return failure("invalid type mapping");
  return {};
}

Result<> read_language(const Json& value, TermDefinition& definition) {
  if (value.find("@type") != nullptr) return {};
  if (const Json* language = value.find("@language")) {
    if (!language->is_string() && !language->is_null()) return failure("invalid language mapping");
    definition.language = language->is_null() ? "" : language->text;
  }
  if (const Json* direction = value.find("@direction")) {
    if (!is_direction(*direction) && !direction->is_null()) return failure("invalid base direction");
    definition.direction = direction->is_null() ? "" : direction->text;
  }
  return {};
}

Result<> read_flags(const Json& value, TermDefinition& definition) {
  if (const Json* flag = value.find("@protected")) {
    if (!flag->is_boolean()) return failure("invalid @protected value");
    definition.is_protected = flag->is_true();
  }
  if (const Json* nest = value.find("@nest")) {
    if (!nest->is_string() || (is_keyword(nest->text) && !nest->is("@nest"))) return failure("invalid @nest value");
    definition.nest = nest->text;
  }
  if (const Json* flag = value.find("@prefix")) {
    if (!flag->is_boolean()) return failure("invalid @prefix value");
    definition.is_prefix = flag->is_true();
    if (value.key.find_first_of(":/") != std::string_view::npos || (flag->is_true() && is_keyword(definition.iri))) {
      return failure("invalid term definition");
    }
  }
  return {};
}

}  // namespace

bool is_direction(const Json& value) { return value.is("ltr") || value.is("rtl"); }

TermDefiner::TermDefiner(Document& document, Context& context, std::vector<const Json*> members, Options options)
    : document_(document),
      context_(context),
      members_(std::move(members)),
      states_(members_.size()),
      options_(options) {}

void TermDefiner::define_all() {
  for (std::size_t i = 0; i < members_.size() && !document_.stopped(); ++i) {
    if (states_[i] == State::waiting) define(i);
  }
}

void TermDefiner::define(std::size_t index) {
  const Json& member = *members_[index];
  states_[index] = State::begun;
  std::optional<TermDefinition> guarded;
  if (const TermDefinition* old = context_.find(member.key)) {
    if (old->is_protected && !options_.overrides_protected) guarded = *old;
    context_.set(member.key, std::nullopt);
  }
  ++depth_;
  auto definition = depth_ > limits::nesting ? failure(too_deep()) : definition_of(index);
  --depth_;
  states_[index] = State::done;
  if (!definition) {
    report(member, definition.error().message);
    definition = TermDefinition{};
  } else if (guarded && !(*definition && guarded->same_as(**definition))) {
    report(member, "protected term redefinition");
  }
  if (guarded) definition = std::move(guarded);
  document_.spend(sizeof(TermDefinition) + member.key.size() + context_.search_cost());
  context_.set(member.key, std::move(*definition));
}

void TermDefiner::define_dependency(std::string_view term) {
  const auto found = std::ranges::lower_bound(members_, term, {}, &Json::key);
  if (found == members_.end() || (*found)->key != term) return;
  const auto index = static_cast<std::size_t>(found - members_.begin());
  if (states_[index] == State::begun) report(**found, "cyclic IRI mapping");
  if (states_[index] == State::waiting) define(index);
}

std::string TermDefiner::expand(std::string_view value) {
  if (!has_keyword_form(value)) define_dependency(value);
  if (!prefix_of(value).empty()) define_dependency(prefix_of(value));
  std::string iri = context_.expand(value, Context::Relative::to_vocabulary).value_or("");
  return document_.spend(iri.size()) ? iri : "";
}

void TermDefiner::report(const Json& member, const std::string& fault) {
  const char* place = lies_in(document_.text(), member.place) ? member.place : options_.place;
  document_.fail_at(place, fault + " for the term " + quote(member.key));
}

Result<std::optional<TermDefinition>> TermDefiner::definition_of(std::size_t index) {
  const Json& value = *members_[index];
  const std::string_view term = value.key;
  if (term == "@type" ? !may_define_type_keyword(value) : is_keyword(term)) return failure("keyword redefinition");
  if (term != "@type" && has_keyword_form(term)) return std::nullopt;
  if (term.empty() || !(value.is_null() || value.is_string() || value.is_object())) {
    return failure("invalid term definition");
  }
  const Json* id = value.is_object() ? value.find("@id") : &value;
  const Json* reverse = value.find("@reverse");
  if (is_ignored_word(id) || is_ignored_word(reverse)) return std::nullopt;

  TermDefinition definition{
      .is_protected = options_.is_protected, .scoped_context = value.find("@context"), .base_url = options_.base_url};
  const auto read_iri = [&] {
    if (reverse != nullptr) return read_reverse(value, definition);
    return id != nullptr && !id->is(term) ? read_id(index, *id, definition) : derive_iri(term, definition);
  };
  return check_keys(value)
      .and_then([&] { return read_type(value, definition); })
      .and_then(read_iri)
      .and_then([&] { return read_container(value, definition); })
      .and_then([&] { return read_index(value, definition); })
      .and_then([&] { return read_language(value, definition); })
      .and_then([&] { return read_flags(value, definition); })
      .map([&] { return std::optional(std::move(definition)); });
}

Result<> TermDefiner::read_type(const Json& value, TermDefinition& definition) {
  const Json* written = value.find("@type");
  if (written == nullptr) return {};
  const std::string& type = definition.type = written->is_string() ? expand(written->text) : "";
  if (type == "@id" || type == "@vocab" || type == "@json" || type == "@none" || is_well_formed(type)) return {};
  return failure("invalid type mapping");
}

Result<> TermDefiner::read_reverse(const Json& value, TermDefinition& definition) {
  if (value.find("@id") != nullptr || value.find("@nest") != nullptr) return failure("invalid reverse property");
  const Json& reverse = *value.find("@reverse");
  definition.is_reverse = true;
  if (reverse.is_string()) definition.iri = expand(reverse.text);
  if (!is_identifier(definition.iri)) return failure("invalid IRI mapping");
  return {};
}

Result<> TermDefiner::read_id(std::size_t index, const Json& id, TermDefinition& definition) {
  if (id.is_null()) return {};
  const std::string& iri = definition.iri = id.is_string() ? expand(id.text) : "";
  if (!is_keyword(iri) && !is_identifier(iri)) return failure("invalid IRI mapping");
  if (iri == "@context") return failure("invalid keyword alias");
  const std::string_view term = members_[index]->key;
  if (term.find(':', 1) < term.size() - 1 || term.find('/') != std::string_view::npos) {
    // A term that looks like an IRI must mean that IRI.
    states_[index] = State::done;
    if (expand(term) != iri) return failure("invalid IRI mapping");
  } else if (members_[index]->is_string() && term.find(':') == std::string_view::npos) {
    definition.is_prefix =
        is_blank_identifier(iri) || std::string_view(":/?#[]@").find(iri.back()) != std::string_view::npos;
  }
  return {};
}

Result<> TermDefiner::derive_iri(std::string_view term, TermDefinition& definition) {
  if (term.find(':', 1) != std::string_view::npos) {
    const std::string_view prefix = prefix_of(term);
    if (!prefix.empty()) define_dependency(prefix);
    const TermDefinition* known = prefix.empty() ? nullptr : context_.find(prefix);
    definition.iri = known == nullptr ? std::string(term) : known->iri + std::string(term.substr(prefix.size() + 1));
  } else if (term == "@type") {
    definition.iri = term;
  } else if (context_.vocabulary) {
    definition.iri = *context_.vocabulary + std::string(term);
  } else {
    return failure("invalid IRI mapping");
  }
  document_.spend(definition.iri.size());
  return {};
}

Result<> TermDefiner::read_index(const Json& value, TermDefinition& definition) {
  const Json* index = value.find("@index");
  if (index == nullptr) return {};
  if (!definition.container.index || !index->is_string() || !is_absolute(expand(index->text))) {
    return failure("invalid term definition");
  }
  definition.index = index->text;
  return {};
}

}  // namespace wend::rdf::jsonld
