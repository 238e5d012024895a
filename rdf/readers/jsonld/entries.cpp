#include "rdf/readers/jsonld/entries.hpp"

#include <algorithm>

namespace wend::rdf::jsonld {
namespace {

bool stands_for(const Context& context, std::string_view key, std::string_view keyword) {
  if (key.starts_with('@') && is_keyword(key)) return key == keyword;
  const TermDefinition* term = context.find(key);
  return term != nullptr && term->iri == keyword;
}

ContextPtr with_contexts_of_types(ContextProcessor& processor, const ContextPtr& context, const Json& object) {
  ContextPtr result = context;
  for (const Json& member : object.items) {
    if (!stands_for(*context, member.key, "@type")) continue;
    std::vector<std::string_view> types;
    for (const Json& type : member.as_array()) {
      if (type.is_string()) types.push_back(type.text);
    }
    std::ranges::sort(types);
    for (const std::string_view type : types) {
      result = processor.enter(result, context->find(type), ContextProcessor::Scope::type, member);
    }
  }
  return result;
}

}  // namespace

bool has_key_for(const Context& context, const Json& object, std::string_view keyword) {
  return std::ranges::any_of(object.items,
                             [&](const Json& member) { return stands_for(context, member.key, keyword); });
}

Entries::Entries(Document& document, ContextProcessor& processor, const ContextPtr& context, const Json& object)
    : document_(document), processor_(processor) {
  entries_.reserve(object.items.size());
  expand_keys(with_contexts_of_types(processor, context, object), object);
  // The types themselves are read without their own contexts.
  for (Entry& entry : entries_) {
    if (entry.property == "@type") entry.context = context;
  }
}

const Entry* Entries::find(std::string_view keyword) const {
  const auto found = std::ranges::find_if(keywords_, [&](std::size_t i) { return entries_[i].property == keyword; });
  return found == keywords_.end() ? nullptr : &entries_[*found];
}

bool Entries::has_only(std::initializer_list<std::string_view> keywords) const {
  return std::ranges::all_of(entries_, [keywords](const Entry& entry) {
    return std::ranges::find(keywords, entry.property) != keywords.end();
  });
}

void Entries::expand_keys(const ContextPtr& context, const Json& object) {
  for (const Json& member : object.items) {
    if (member.key == "@context") continue;
    Entry entry{context->expand(member.key, Context::Relative::to_vocabulary).value_or(""), &member, context};
    if (!document_.spend(entry.property.size() + context->search_cost())) return;
    if (entry.property == "@nest") {
      add_nested(entry);
    } else if (!is_keyword(entry.property)) {
      if (entry.property.find(':') != std::string::npos) {
        entries_.push_back(std::move(entry));
      } else if (context->is_initial() && !member.key.starts_with('@')) {
        // A context may leave a key out on purpose. With no context at all, data is lost by mistake.
        document_.omit_at(member.place, "the key " + quote(member.key) + " is left out: no context gives it an IRI");
      }
    } else if (find(entry.property) == nullptr) {
      keywords_.push_back(entries_.size());
      entries_.push_back(std::move(entry));
    } else if (entry.property == "@type" || entry.property == "@included") {
      entries_.push_back(std::move(entry));
    } else {
      document_.fail_at(member.place, "colliding keywords: " + quote(member.key) + " is a second " + entry.property);
    }
  }
}

void Entries::add_nested(const Entry& nest) {
  const ContextPtr context = processor_.enter(nest.context, nest.context->find(nest.value->key),
                                              ContextProcessor::Scope::property, *nest.value);
  for (const Json& nested : nest.value->as_array()) {
    if (nested.is_object() && !has_key_for(*context, nested, "@value")) {
      expand_keys(context, nested);
    } else {
      document_.fail_at(nested.place, "invalid @nest value");
    }
  }
}

}  // namespace wend::rdf::jsonld
