#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "sparql/functions/automaton.hpp"

namespace wend::sparql::functions {

/// Finds what RE2 finds, by following all paths through an automaton at once, as Pike's virtual machine does. That is
/// slower than RE2 usually is, and can pause after any character.
class PausingMatcher {
 public:
  explicit PausingMatcher(Automaton automaton);

  /// No more paths than this are ever followed at once.
  [[nodiscard]] std::size_t width() const { return automaton_.states.size(); }
  /// As `Matcher::find`.
  bool find(std::string_view text, std::size_t from, std::span<std::string_view> captured);

 private:
  /// Those that wait for a character, or accept, with the most preferred first.
  struct Paths {
    std::vector<std::size_t> states;
    std::vector<std::size_t> saved;  ///< The positions of each, one after the other.
  };

  /// A state to visit, or else a saved position to put back.
  struct Pending {
    bool restores = false;
    std::size_t index = 0, position = 0;
  };

  /// Adds the paths that lead on from a state without taking a character. They start with the positions `saved_`.
  void follow(std::size_t start, std::string_view text, std::size_t at, Paths& paths);

  Automaton automaton_;
  std::vector<std::uint64_t> visited_;  ///< For each state, the last round that has reached it.
  std::uint64_t round_ = 0;
  std::vector<std::size_t> saved_;
  std::vector<Pending> pending_;
};

}  // namespace wend::sparql::functions
