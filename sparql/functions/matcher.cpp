#include "sparql/functions/matcher.hpp"

#include <re2/re2.h>
#include <unicode/regex.h>
#include <unicode/utext.h>

#include <optional>
#include <string>
#include <vector>

#include "base/checkpoint.hpp"
#include "sparql/functions/pausing_matcher.hpp"
#include "sparql/functions/regex_syntax.hpp"
#include "sparql/limits.hpp"

namespace wend::sparql::functions {
namespace {

class LinearMatcher final : public Matcher {
 public:
  explicit LinearMatcher(const std::string& pattern) : regex_(pattern, options()) {}

  [[nodiscard]] const RE2& regex() const { return regex_; }
  [[nodiscard]] std::size_t groups() const override {
    return static_cast<std::size_t>(regex_.NumberOfCapturingGroups());
  }

  bool find(std::string_view text, std::size_t from, std::span<std::string_view> captured) override {
    const auto program_size = static_cast<std::size_t>(regex_.ProgramSize());
    const std::size_t length = text.size() - from;
    // RE2 cannot pause. At its worst it follows every path through the pattern, and copies the groups of each.
    const std::size_t steps_a_path = length * (1 + captured.size() / 8);
    if (program_size * steps_a_path > most_steps_without_pause) {
      // RE2's program has many instructions for a class, of which only one path takes one at a time.
      if (!pausing_) pausing_.emplace(automaton_of(regex_.pattern()));
      if (pausing_->width() * steps_a_path > most_steps_without_pause) return pausing_->find(text, from, captured);
    }
    checkpoint(program_size + length / 16);
    pieces_.resize(captured.size());
    if (!regex_.Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, pieces_.data(),
                      static_cast<int>(pieces_.size())))
      return false;
    for (std::size_t i = 0; i < captured.size(); ++i) captured[i] = {pieces_[i].data(), pieces_[i].size()};
    return true;
  }

 private:
  static constexpr std::size_t most_steps_without_pause = std::size_t{1} << 25U;

  static RE2::Options options() {
    RE2::Options options(RE2::Quiet);
    options.set_max_mem(limits::regex_bytes);
    return options;
  }

  RE2 regex_;
  std::vector<re2::StringPiece> pieces_;
  std::optional<PausingMatcher> pausing_;
};

/// ICU counts a scan over any length as one step, but it asks for the text a few dozen characters at a time. This has
/// a search pause there.
void pause_on_access(UText& text) {
  static const UTextFuncs* const plain = text.pFuncs;
  static const UTextFuncs pausing = [] {
    UTextFuncs functions = *plain;
    functions.access = [](UText* accessed, std::int64_t index, UBool forward) {
      checkpoint(4);
      return plain->access(accessed, index, forward);
    };
    return functions;
  }();
  text.pFuncs = &pausing;
}

class BacktrackingMatcher final : public Matcher {
 public:
  BacktrackingMatcher(const std::string& pattern, UErrorCode& status)
      : matcher_(icu::UnicodeString::fromUTF8(pattern), UREGEX_UNIX_LINES, status) {
    constexpr int steps_a_tick = 10'000;
    matcher_.setTimeLimit(limits::regex_steps / steps_a_tick, status);
  }

  [[nodiscard]] std::size_t groups() const override { return static_cast<std::size_t>(matcher_.groupCount()); }

  bool find(std::string_view text, std::size_t from, std::span<std::string_view> captured) override {
    checkpoint(great_effort);
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUTextPointer input(
        utext_openUTF8(nullptr, text.data(), static_cast<std::int64_t>(text.size()), &status));
    if (U_SUCCESS(status) != 0) pause_on_access(*input);
    const bool found = matcher_.reset(input.getAlias()).find(static_cast<std::int64_t>(from), status) != 0;
    for (std::int32_t i = 0; found && std::cmp_less(i, captured.size()); ++i) {
      const std::int64_t start = matcher_.start64(i, status);
      captured[i] = start < 0 ? std::string_view() : text.substr(start, matcher_.end64(i, status) - start);
    }
    if (U_SUCCESS(status) != 0) return found;
    throw limits::Exceeded("a regular expression backtracks past the limit of " + std::to_string(limits::regex_steps) +
                           " steps");
  }

 private:
  icu::RegexMatcher matcher_;
};

}  // namespace

Result<std::unique_ptr<Matcher>> compile_regex(std::string_view pattern, std::string_view flags) {
  checkpoint(great_effort);
  const Result<TranslatedRegex> translated = translate_regex(pattern, flags);
  if (!translated) return failure(translated.error());
  if (!translated->refers_back) {
    auto linear = std::make_unique<LinearMatcher>(translated->text);
    const RE2& regex = linear->regex();
    if (regex.ok()) return linear;
    if (regex.error_code() == RE2::ErrorPatternTooLarge) return failure(regex_too_large());
    // The rest of the message quotes the translated pattern, which the user has never seen.
    if (regex.error_code() != RE2::ErrorBadPerlOp && regex.error_code() != RE2::ErrorRepeatSize) {
      return failure(regex.error().substr(0, regex.error().find(':')));
    }
  }
  UErrorCode status = U_ZERO_ERROR;
  auto backtracking = std::make_unique<BacktrackingMatcher>(translated->text, status);
  if (U_FAILURE(status) != 0) return failure("a group, a count or a back-reference is malformed");
  return backtracking;
}

}  // namespace wend::sparql::functions
