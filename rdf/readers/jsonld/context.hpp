#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "rdf/readers/jsonld/json.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::jsonld {

bool is_keyword(std::string_view text);
/// `@` and letters, which the standard reserves. Such a word is ignored unless it is a keyword.
bool has_keyword_form(std::string_view text);
inline bool is_blank_identifier(std::string_view text) { return text.starts_with("_:"); }

struct Containers {
  bool graph = false;
  bool id = false;
  bool index = false;
  bool language = false;
  bool list = false;
  bool set = false;
  bool type = false;
  bool operator==(const Containers&) const = default;
};

struct TermDefinition {
  std::string iri;   ///< Or a keyword. Empty if the term maps to null.
  std::string type;  ///< An IRI, a keyword or nothing.
  /// Empty text stands for null, which sets the default aside.
  std::optional<std::string_view> language;
  std::optional<std::string_view> direction;
  std::string_view index;
  std::string_view nest;
  Containers container;
  bool is_prefix = false;
  bool is_reverse = false;
  bool is_protected = false;
  const Json* scoped_context = nullptr;
  std::string_view base_url;  ///< Of the scoped context.

  /// Whether one may replace the other though it is protected.
  [[nodiscard]] bool same_as(const TermDefinition& other) const;
};

class Context;
using ContextPtr = std::shared_ptr<const Context>;

/// An active context. It holds the terms that were defined in it, and finds the others in the one it was made from.
class Context {
 public:
  /// What a word that is not an IRI is relative to.
  enum class Relative { to_base, to_vocabulary, to_either };

  explicit Context(std::string_view base_iri) : base(base_iri) {}
  explicit Context(const ContextPtr& parent);

  /// Null if the term is not defined.
  [[nodiscard]] const TermDefinition* find(std::string_view term) const;
  /// Null takes the definition away. `term` must outlive the context.
  void set(std::string_view term, std::optional<TermDefinition> definition);
  [[nodiscard]] std::size_t own_terms() const { return terms_.size(); }
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// What a look-up counts for against the limit on expansion.
  [[nodiscard]] std::size_t search_cost() const { return limits::search_step * depth_; }
  /// Whether it has nothing but a base IRI.
  [[nodiscard]] bool is_initial() const {
    return !parent_ && terms_.empty() && !vocabulary && language.empty() && !previous;
  }
  [[nodiscard]] bool has_protected_terms() const { return protected_terms_ > 0; }

  /// IRI Expansion. Empty where the standard gives null.
  [[nodiscard]] std::optional<std::string> expand(std::string_view value, Relative relative) const;

  std::string base;  ///< Empty if there is none.
  std::optional<std::string> vocabulary;
  std::string_view language;
  ContextPtr previous;  ///< What nested node objects go back to, if this context does not propagate.

 private:
  ContextPtr parent_;
  std::unordered_map<std::string_view, std::optional<TermDefinition>> terms_;
  std::size_t protected_terms_ = 0;
  std::size_t depth_ = 0;
};

/// The part of a compact IRI before its colon. Empty for a blank node identifier, for an IRI with an authority, and for
/// a word without a colon.
std::string_view prefix_of(std::string_view value);

}  // namespace wend::rdf::jsonld
