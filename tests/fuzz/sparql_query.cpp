#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "sparql/evaluator.hpp"
#include "sparql/parser.hpp"
#include "sparql/query_text.hpp"
#include "sparql/variables.hpp"
#include "sparql/version.hpp"

namespace {

using namespace wend::sparql;

class NoBindings final : public Solution {
 public:
  [[nodiscard]] wend::rdf::TermView value_of(Variable /*variable*/) const override { return {}; }
  bool exists(const Pattern& /*pattern*/) override { return true; }
  [[nodiscard]] std::uint64_t identity() const override { return 0; }
};

void evaluate_all(const Pattern& pattern, Evaluator& evaluator) {
  NoBindings solution;
  for (const Expression* expression : expressions_of(pattern)) evaluator.value(*expression, solution);
  for (const Pattern& operand : pattern.operands) evaluate_all(operand, evaluator);
}

}  // namespace

/// Any text is refused with a message, or else its expressions can be evaluated and it is written out as a valid query.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const wend::Result<Query> query = parse_query(text, "http://example.org/");
  if (!query) {
    if (show_error(query.error(), text).empty()) std::abort();
    return 0;
  }
  Evaluator evaluator(query->base, {}, 0, follows_1_2(*query));
  evaluate_all(query->pattern, evaluator);

  const std::string written = to_text(*query);
  const wend::Result<Query> again = parse_query(written, "");
  // The written form may have more brackets than the original.
  if (again || again.error().message.find("past the limit") != std::string::npos) return 0;
  std::fputs(show_error(again.error(), written).c_str(), stderr);
  std::abort();
}
