#include "rdf/readers/jsonld/context.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"

namespace wend::rdf::jsonld {

bool is_keyword(std::string_view text) {
  static constexpr auto keywords = std::to_array<std::string_view>(
      {"@id",        "@type",      "@value",     "@language", "@context", "@graph",   "@list", "@base",
       "@container", "@direction", "@import",    "@included", "@index",   "@json",    "@nest", "@none",
       "@prefix",    "@propagate", "@protected", "@reverse",  "@set",     "@version", "@vocab"});
  return text.starts_with('@') && std::ranges::find(keywords, text) != keywords.end();
}

bool has_keyword_form(std::string_view text) {
  return text.size() > 1 && text.front() == '@' && std::ranges::all_of(text.substr(1), ascii::is_letter);
}

std::string_view prefix_of(std::string_view value) {
  const std::size_t colon = value.find(':');
  if (colon == std::string_view::npos || is_blank_identifier(value) || value.substr(colon).starts_with("://"))
    return {};
  return value.substr(0, colon);
}

bool TermDefinition::same_as(const TermDefinition& other) const {
  const auto fields = [](const TermDefinition& d) {
    return std::tie(d.iri, d.type, d.language, d.direction, d.index, d.nest, d.container, d.is_prefix, d.is_reverse);
  };
  const bool both_scoped = scoped_context != nullptr && other.scoped_context != nullptr;
  return fields(*this) == fields(other) &&
         (both_scoped ? scoped_context->same_as(*other.scoped_context) : scoped_context == other.scoped_context);
}

Context::Context(const ContextPtr& parent)
    : base(parent->base),
      vocabulary(parent->vocabulary),
      language(parent->language),
      previous(parent->previous),
      parent_(parent),
      protected_terms_(parent->protected_terms_),
      depth_(parent->depth_ + 1) {}

const TermDefinition* Context::find(std::string_view term) const {
  for (const Context* layer = this; layer != nullptr; layer = layer->parent_.get()) {
    if (layer->terms_.empty()) continue;
    const auto found = layer->terms_.find(term);
    if (found != layer->terms_.end()) return found->second ? &*found->second : nullptr;
  }
  return nullptr;
}

void Context::set(std::string_view term, std::optional<TermDefinition> definition) {
  if (const TermDefinition* old = find(term); old != nullptr && old->is_protected) --protected_terms_;
  if (definition && definition->is_protected) ++protected_terms_;
  terms_.insert_or_assign(term, std::move(definition));
}

std::optional<std::string> Context::expand(std::string_view value, Relative relative) const {
  if (has_keyword_form(value)) return is_keyword(value) ? std::optional<std::string>(value) : std::nullopt;
  const bool uses_vocabulary = relative != Relative::to_base;
  if (const TermDefinition* term = find(value); term != nullptr && (uses_vocabulary || is_keyword(term->iri))) {
    return term->iri.empty() ? std::nullopt : std::optional(term->iri);
  }
  if (const std::string_view prefix = prefix_of(value); !prefix.empty()) {
    const TermDefinition* term = find(prefix);
    if (term != nullptr && term->is_prefix && !term->iri.empty()) {
      return std::string(term->iri).append(value.substr(prefix.size() + 1));
    }
  }
  if (is_absolute(value) || is_blank_identifier(value)) return std::string(value);
  if (uses_vocabulary && vocabulary) return std::string(*vocabulary).append(value);
  return relative == Relative::to_vocabulary || base.empty() ? std::string(value) : resolve(base, value);
}

}  // namespace wend::rdf::jsonld
