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

/// None for equal terms. Properties and classes are `is_vocabulary`: a name of theirs that is a slip of the hand away
/// is a resemblance, whereas resources are often named in series.
std::optional<Resemblance> resemblance(rdf::TermView wanted, rdf::TermView found, bool is_vocabulary);

/// The text of an IRI or a literal, without what spellings of one name differ in.
std::string spelling_key(std::string_view text);

struct ResemblanceWords {
  std::string_view kind;        ///< Its name for programs.
  std::string_view difference;  ///< For people.
};
ResemblanceWords words_for(Resemblance resemblance);

}  // namespace wend::query
