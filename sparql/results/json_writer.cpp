#include <fmt/core.h>

#include "base/encoding.hpp"
#include "sparql/results/json_text.hpp"
#include "sparql/results/writers.hpp"

namespace wend::sparql::results {
namespace {

/// Beside the standard's members, "guessed" counts the rows at the end that are guesses, and "incomplete" is the
/// caveat.
class JsonWriter final : public ResultWriter {
 public:
  explicit JsonWriter(const Head& head) : is_ask_(head.form == QueryForm::ask) {
    for (const std::string& variable : head.variables) append_json_string(keys_.emplace_back(), variable);
  }

  void begin(std::string& out) override {
    if (is_ask_) return;
    out += R"({"head": {"vars": [)";
    for (const std::string& key : keys_) out.append(&key == keys_.data() ? "" : ", ").append(key);
    out += R"(]}, "results": {"bindings": [)";
  }

  void row(std::string& out, std::span<const rdf::TermView> terms, bool guessed) override {
    const bool is_first = !std::exchange(has_row_, true);
    guessed_ += guessed ? 1 : 0;
    if (is_ask_) return;
    out += is_first ? "\n{" : ",\n{";
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (!terms[i].bound()) continue;
      out.append(out.back() == '{' ? "" : ", ").append(keys_[i]).append(": ");
      append_json_term(out, terms[i], {", ", ": "}, append_json_string);
    }
    out += '}';
  }

  void end(std::string& out, std::string_view caveat) override {
    out += is_ask_ ? fmt::format(R"({{"head": {{}}, "boolean": {})", has_row_) : "\n]}";
    if (guessed_ > 0) out += fmt::format(R"(, "guessed": {})", guessed_);
    if (!caveat.empty()) append_json_string(out += R"(, "incomplete": )", mend_utf8(caveat));
    out += "}\n";
  }

 private:
  bool is_ask_;
  std::vector<std::string> keys_;
  bool has_row_ = false;
  std::uint64_t guessed_ = 0;
};

}  // namespace

std::unique_ptr<ResultWriter> make_json_writer(const Head& head) { return std::make_unique<JsonWriter>(head); }

}  // namespace wend::sparql::results
