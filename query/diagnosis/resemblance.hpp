#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rdf/term.hpp"

/// Tells when one term may have been meant for another.
namespace wend::query {

/// How two terms differ. The likelier mistakes come first.
enum class Resemblance : std::uint8_t {
  schema_org,
  scheme,
  trailing_slash,
  percent_encoding,
  www,
  letter_case,
  literal_form,
  fragment,
  // The rest are other names, and not other spellings of one name.
  misspelling,
  other_namespace,
};

/// How `found` resembles `wanted`; none if they are equal or unlike. `is_vocabulary` says that they are properties or
/// classes. Only then does a typo count, since resources often have names that differ by one letter.
std::optional<Resemblance> resemblance(rdf::TermView wanted, rdf::TermView found, bool is_vocabulary);

/// The text of an IRI or a literal, normalized so that spellings of one name are equal: without the scheme, "www.", a
/// final slash, percent-encoding and capitals.
std::string spelling_key(std::string_view text);

struct ResemblanceWords {
  std::string_view kind;        ///< Its name for programs.
  std::string_view difference;  ///< For people.
};
ResemblanceWords words_for(Resemblance resemblance);

}  // namespace wend::query
