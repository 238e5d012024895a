#include <fmt/core.h>

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/results/writers.hpp"

namespace wend::sparql::results {
namespace {

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  std::size_t written = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\') continue;
    out.append(text, written, i - written);
    written = i + 1;
    if (const std::size_t named = std::string_view("\"\\\n\r\t").find(c); named != std::string_view::npos) {
      out += {'\\', "\"\\nrt"[named]};
    } else {
      ascii::append_hex(out += "\\u00", c);
    }
  }
  out.append(text, written) += '"';
}

void append_json_term(std::string& out, rdf::TermView term) {
  out.append(R"({"type": ")").append(kind_name(term)).append(R"(", "value": )");
  if (term.is_triple()) {
    const auto parts = rdf::parts_of(term);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      append_json_term(out.append(i == 0 ? "{\"" : ", \"").append(rdf::part_names[i]).append("\": "), parts[i]);
    }
    out += '}';
  } else {
    append_json_string(out, term.value);
  }
  if (!term.language.empty()) append_json_string(out += R"(, "xml:lang": )", term.language_tag());
  if (!term.direction().empty()) append_json_string(out += R"(, "its:dir": )", term.direction());
  if (!term.datatype.empty()) append_json_string(out += R"(, "datatype": )", term.datatype);
  out += '}';
}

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
      append_json_term(out.append(out.back() == '{' ? "" : ", ").append(keys_[i]).append(": "), terms[i]);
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
