#include "sparql/functions/pausing_matcher.hpp"

#include <optional>
#include <utility>

#include "base/ascii.hpp"
#include "base/checkpoint.hpp"
#include "base/unicode.hpp"

namespace wend::sparql::functions {
namespace {

constexpr std::size_t unsaved = std::string_view::npos;

bool assertion_holds(Automaton::Kind kind, std::string_view text, std::size_t at) {
  using enum Automaton::Kind;
  if (kind == text_start || kind == line_start) return at == 0 || (kind == line_start && text[at - 1] == '\n');
  if (kind == text_end || kind == line_end) return at == text.size() || (kind == line_end && text[at] == '\n');
  const auto is_word = [](char c) { return ascii::is_letter(c) || ascii::is_digit(c) || c == '_'; };
  const bool is_boundary = (at > 0 && is_word(text[at - 1])) != (at < text.size() && is_word(text[at]));
  return is_boundary == (kind == word_boundary);
}

}  // namespace

PausingMatcher::PausingMatcher(Automaton automaton) : automaton_(std::move(automaton)), visited_(width() + 1) {}

bool PausingMatcher::find(std::string_view text, std::size_t from, std::span<std::string_view> captured) {
  const std::size_t slots = 2 * captured.size();
  std::optional<std::vector<std::size_t>> match;
  Paths paths;
  Paths next;
  ++round_;
  for (std::size_t at = from, after = from; !match || !paths.states.empty(); at = after) {
    if (!match) {
      saved_.assign(slots, unsaved);
      follow(0, text, at, paths);
    }
    const bool is_at_end = at == text.size();
    const char32_t c = is_at_end ? not_a_character : next_character(text, after);
    ++round_;
    for (std::size_t i = 0; i < paths.states.size(); ++i) {
      const std::size_t state = paths.states[i];
      const std::span saved = std::span(paths.saved).subspan(i * slots, slots);
      if (state == width()) {
        if (captured.empty()) return true;
        match.emplace(saved.begin(), saved.end());
        break;  // The paths after it are less preferred.
      }
      const icu::UnicodeSet& set = automaton_.sets[automaton_.states[state].argument];
      if (c == not_a_character || set.contains(static_cast<UChar32>(c)) == 0) continue;
      saved_.assign(saved.begin(), saved.end());
      follow(state + 1, text, after, next);
    }
    if (is_at_end) break;
    std::swap(paths, next);
    next.states.clear();
    next.saved.clear();
  }
  for (std::size_t i = 0; match && i < captured.size(); ++i) {
    const std::size_t start = (*match)[2 * i];
    captured[i] = start == unsaved ? std::string_view() : text.substr(start, (*match)[2 * i + 1] - start);
  }
  return match.has_value();
}

void PausingMatcher::follow(std::size_t start, std::string_view text, std::size_t at, Paths& paths) {
  using Kind = Automaton::Kind;
  std::size_t work = 0;
  for (pending_.assign(1, {.index = start}); !pending_.empty(); ++work) {
    const auto [restores, index, position] = pending_.back();
    pending_.pop_back();
    if (restores) saved_[index] = position;
    if (restores || std::exchange(visited_[index], round_) == round_) continue;
    if (index == width() || automaton_.states[index].kind == Kind::character) {
      paths.states.push_back(index);
      paths.saved.insert(paths.saved.end(), saved_.begin(), saved_.end());
      continue;
    }
    const auto [kind, argument, other] = automaton_.states[index];
    if (kind == Kind::fork) {
      pending_.push_back({.index = index + other});
      pending_.push_back({.index = index + argument});
    } else if (kind == Kind::save || assertion_holds(kind, text, at)) {
      const auto slot = static_cast<std::size_t>(argument);
      if (kind == Kind::save && slot < saved_.size()) pending_.push_back({true, slot, std::exchange(saved_[slot], at)});
      pending_.push_back({.index = index + 1});
    }
  }
  checkpoint(1 + work * (1 + saved_.size() / 16) / 16);
}

}  // namespace wend::sparql::functions
