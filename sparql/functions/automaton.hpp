#pragma once

#include <unicode/uniset.h>

#include <cstdint>
#include <string_view>
#include <vector>

namespace wend::sparql::functions {

/// A regular expression as a nondeterministic automaton, by Thompson's construction. It starts at its first state, and
/// accepts after its last.
struct Automaton {
  enum class Kind : std::uint8_t {
    character,  ///< Takes one of `sets[argument]`.
    fork,       ///< Goes on `argument` states further, or with a lower priority `other` states further.
    save,       ///< Notes the position: the start of group `argument / 2`, or its end if that is odd.
    text_start,
    text_end,
    line_start,
    line_end,
    word_boundary,
    no_word_boundary,
  };

  /// Each but a fork leads to the next.
  struct State {
    Kind kind = Kind::fork;
    std::int32_t argument = 0, other = 0;
  };

  std::vector<State> states;
  std::vector<icu::UnicodeSet> sets;
};

/// `pattern` is one that `translate_regex` has written, and that RE2 accepts.
Automaton automaton_of(std::string_view pattern);

}  // namespace wend::sparql::functions
