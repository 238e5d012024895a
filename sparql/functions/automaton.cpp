#include "sparql/functions/automaton.hpp"

#include <unicode/uset.h>

#include <charconv>
#include <iterator>
#include <optional>
#include <utility>

#include "base/checkpoint.hpp"
#include "base/unicode.hpp"

namespace wend::sparql::functions {
namespace {

/// Forks are relative, so a fragment can be copied to anywhere.
using Fragment = std::vector<Automaton::State>;

void append_fragment(Fragment& to, const Fragment& more) {
  checkpoint(1 + more.size() / 64);
  to.insert(to.end(), more.begin(), more.end());
}

Automaton::State fork_to(std::ptrdiff_t first, std::ptrdiff_t second, bool is_swapped = false) {
  if (is_swapped) std::swap(first, second);
  return {Automaton::Kind::fork, static_cast<std::int32_t>(first), static_cast<std::int32_t>(second)};
}

struct Repetition {
  int least = 0;
  std::optional<int> most;
  bool is_lazy = false;
};

Fragment repeated(const Fragment& once, const Repetition& how) {
  const std::ptrdiff_t size = std::ssize(once);
  Fragment all;
  for (int i = 0; i < how.least; ++i) append_fragment(all, once);
  if (how.most) {
    for (std::ptrdiff_t left = *how.most - how.least; left > 0; --left) {
      all.push_back(fork_to(1, left * (size + 1), how.is_lazy));
      append_fragment(all, once);
    }
    return all;
  }
  if (how.least == 0) {
    all.push_back(fork_to(1, size + 2, how.is_lazy));
    append_fragment(all, once);
  }
  all.push_back(fork_to(-size, 1, how.is_lazy));
  return all;
}

class AutomatonBuilder {
 public:
  explicit AutomatonBuilder(std::string_view pattern) : rest_(pattern) {}

  Automaton build() && {
    open_.push_back({.number = 0});
    while (!rest_.empty()) read_token();
    automaton_.states = close_group();
    return std::move(automaton_);
  }

 private:
  using Kind = Automaton::Kind;

  struct Flags {
    bool ignores_case = false, is_multiline = false, is_lazy = false;
  };

  struct Group {
    std::optional<std::int32_t> number;
    Flags flags;
    std::vector<Fragment> branches;  ///< Before the last `|`.
    Fragment sequence, last;         ///< After it. A repetition applies to `last`.
  };

  bool accept(std::string_view text) {
    const bool is_next = rest_.starts_with(text);
    if (is_next) rest_.remove_prefix(text.size());
    return is_next;
  }

  void add(Fragment atom) { append_fragment(open_.back().sequence, std::exchange(open_.back().last, std::move(atom))); }

  void read_token() {
    checkpoint();
    const Flags flags = open_.back().flags;
    if (accept("(")) return open_group();
    if (accept("|")) return end_branch();
    if (accept(")")) return add(close_group());
    if (accept("^")) return add({{flags.is_multiline ? Kind::line_start : Kind::text_start}});
    if (accept("$")) return add({{flags.is_multiline ? Kind::line_end : Kind::text_end}});
    if (accept("\\z")) return add({{Kind::text_end}});
    if (accept("\\b")) return add({{Kind::word_boundary}});
    if (accept("\\B")) return add({{Kind::no_word_boundary}});
    if (std::optional<Repetition> how = read_repetition()) {
      how->is_lazy = accept("?") != flags.is_lazy;
      open_.back().last = repeated(open_.back().last, *how);
      return;
    }
    automaton_.sets.push_back(read_set(flags));
    add({{Kind::character, static_cast<std::int32_t>(automaton_.sets.size() - 1)}});
  }

  void open_group() {
    Group group{.flags = open_.back().flags};
    const bool is_named = accept("?P<") || accept("?<");
    if (is_named) rest_.remove_prefix(rest_.find('>') + 1);
    if (is_named || !accept("?")) {
      group.number = ++groups_;
      return open_.push_back(std::move(group));
    }
    for (bool is_on = true; !accept(":"); rest_.remove_prefix(1)) {
      if (accept(")")) {
        open_.back().flags = group.flags;
        return;
      }
      if (rest_.front() == '-') is_on = false;
      if (rest_.front() == 'i') group.flags.ignores_case = is_on;
      if (rest_.front() == 'm') group.flags.is_multiline = is_on;
      if (rest_.front() == 'U') group.flags.is_lazy = is_on;
    }
    open_.push_back(std::move(group));
  }

  void end_branch() {
    add({});
    open_.back().branches.push_back(std::exchange(open_.back().sequence, {}));
  }

  Fragment close_group() {
    end_branch();
    const Group group = std::move(open_.back());
    open_.pop_back();
    Fragment whole;
    if (group.number) whole.push_back({Kind::save, 2 * *group.number});
    std::vector<std::ptrdiff_t> exits;
    for (const Fragment& branch : group.branches) {
      const bool is_last = &branch == &group.branches.back();
      if (!is_last) whole.push_back(fork_to(1, std::ssize(branch) + 2));
      append_fragment(whole, branch);
      if (is_last) break;
      exits.push_back(std::ssize(whole));
      whole.emplace_back();
    }
    for (const std::ptrdiff_t exit : exits) whole[exit] = fork_to(std::ssize(whole) - exit, std::ssize(whole) - exit);
    if (group.number) whole.push_back({Kind::save, 2 * *group.number + 1});
    return whole;
  }

  /// A brace that starts no count is a character.
  std::optional<Repetition> read_repetition() {
    if (accept("*")) return Repetition{0};
    if (accept("+")) return Repetition{1};
    if (accept("?")) return Repetition{0, 1};
    const std::string_view before = rest_;
    if (const std::optional<int> least = accept("{") ? read_count() : std::nullopt) {
      const std::optional<int> most = accept(",") ? read_count() : least;
      if (accept("}")) return Repetition{*least, most};
    }
    rest_ = before;
    return std::nullopt;
  }

  /// To RE2, a number with a leading zero or with ten digits is no count.
  std::optional<int> read_count() {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    if (digits.empty() || digits.size() > 9 || (digits.size() > 1 && digits.front() == '0')) return std::nullopt;
    return read_number(10);
  }

  int read_number(int base) {
    int number = 0;
    const char* end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number, base).ptr;
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return number;
  }

  icu::UnicodeSet read_set(const Flags& flags) {
    if (accept(".")) return {0, icu::UnicodeSet::MAX_VALUE};  // It is only ever written as `(?s:.)`.
    const bool is_class = accept("[");
    const bool is_negated = is_class && accept("^");
    icu::UnicodeSet set;
    do {
      checkpoint();
      const UChar32 first = read_character();
      set.add(first, is_class && accept("-") ? read_character() : first);
    } while (is_class && !accept("]"));
    if (flags.ignores_case) set.closeOver(USET_CASE_INSENSITIVE).removeAllStrings();
    if (is_negated) set.complement();
    return set;
  }

  UChar32 read_character() {
    if (accept("\\n")) return '\n';
    if (accept("\\r")) return '\r';
    if (accept("\\x00")) return 0;
    if (accept("\\x{")) {
      const UChar32 c = read_number(16);
      accept("}");
      return c;
    }
    std::size_t size = 0;
    const char32_t c = next_character(rest_, size);
    rest_.remove_prefix(size);
    return static_cast<UChar32>(c);
  }

  std::string_view rest_;
  std::vector<Group> open_;
  std::int32_t groups_ = 0;
  Automaton automaton_;
};

}  // namespace

Automaton automaton_of(std::string_view pattern) { return AutomatonBuilder(pattern).build(); }

}  // namespace wend::sparql::functions
