#pragma once

#include "tests/actors/simulation.hpp"

namespace wend::testing {

/// Clubs have members, and each member has items, of which some are good. A `keen` member has a mark in its document.
struct Clubs {
  static constexpr const char* pattern =
      "<root> :club ?club . ?club :member ?member . ?member :item ?item . ?item a :Good";
  static std::string query() { return std::string("SELECT ?member ?item { ") + pattern + " }"; }

  int clubs = 10, members = 1200, items = 1;
  double keen = 0.2;                         ///< The share of the members.
  double good_if_keen = 1, good_if_not = 0;  ///< The chance for each item.
  bool links_back = true;
  bool telling_names = true;  ///< A keen member's IRI shows it.
  bool skewed = false;        ///< Club sizes and items follow a power law.

  [[nodiscard]] MadeWeb make(std::uint64_t seed) const;
};

/// Pupils write papers with tutors. Each pupil has a mentor among the tutors of its school.
struct Schools {
  static constexpr const char* query =
      "SELECT DISTINCT ?pupil ?tutor { <root> :school ?school . ?school :pupil ?pupil ."
      " ?pupil :wrote ?paper . ?paper :author ?tutor . ?tutor :rank ?rank }";
  /// Only one tutor in six has this subject.
  static constexpr const char* of_chess_mentors =
      "SELECT ?pupil { <root> :school ?school . ?school :pupil ?pupil ."
      " ?pupil :mentor ?tutor . ?tutor :subject 'chess' }";

  int pupils = 1500;
  double with_mentor = 0.97;  ///< The chance that a pupil's papers are written with its mentor.
  double alone = 0;           ///< The chance that they are written with no tutor.
  bool links_back = true;

  [[nodiscard]] MadeWeb make(std::uint64_t seed) const;
};

/// A list names people. Each was born in a town of some land, plays a game, and has a pet. No name tells anything.
struct People {
  static constexpr const char* star = "SELECT ?person { <list> :has ?person . ?person :plays <game0> }";
  static constexpr const char* chain =
      "SELECT ?person ?town { <list> :has ?person . ?person :born ?town . ?town :in <land0> }";

  int people = 1000;
  double listed = 1;            ///< The chance that a document lists an incoming link.
  std::size_t cap = 1'000'000;  ///< The most incoming links that it lists.
  std::size_t games = 10, towns = 300, lands = 10;

  [[nodiscard]] MadeWeb make(std::uint64_t seed) const;
};

}  // namespace wend::testing
