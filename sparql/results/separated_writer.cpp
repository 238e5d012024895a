#include "sparql/results/writers.hpp"
#include "sparql/term_text.hpp"

namespace wend::sparql::results {
namespace {

void append_csv_field(std::string& out, rdf::TermView term) {
  if (term.is_blank()) out += "_:";
  if (term.value.find_first_of("\",\r\n") == std::string_view::npos) {
    out += term.value;
    return;
  }
  out += '"';
  for (const char c : term.value) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

class SeparatedWriter final : public ResultWriter {
 public:
  SeparatedWriter(Format format, const Head& head) : is_csv_(format == Format::csv), variables_(head.variables) {}

  void begin(std::string& out) override {
    line(out, variables_, [&](const std::string& name) { out.append(is_csv_ ? "" : "?").append(name); });
  }

  void row(std::string& out, std::span<const rdf::TermView> terms, bool /*guessed*/) override {
    line(out, terms, [&](rdf::TermView term) { is_csv_ ? append_csv_field(out, term) : append_term(out, term); });
  }

  void end(std::string& /*out*/, std::string_view /*caveat*/) override {}

 private:
  template <class Fields, class Write>
  void line(std::string& out, const Fields& fields, Write write) const {
    for (const auto& field : fields) {
      if (&field != fields.data()) out += is_csv_ ? ',' : '\t';
      write(field);
    }
    out += is_csv_ ? "\r\n" : "\n";
  }

  bool is_csv_;
  std::vector<std::string> variables_;
};

class BooleanWriter final : public ResultWriter {
 public:
  void begin(std::string& /*out*/) override {}
  void row(std::string& /*out*/, std::span<const rdf::TermView> /*terms*/, bool /*guessed*/) override { holds_ = true; }
  void end(std::string& out, std::string_view /*caveat*/) override { out += holds_ ? "true\n" : "false\n"; }

 private:
  bool holds_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_separated_writer(Format format, const Head& head) {
  return std::make_unique<SeparatedWriter>(format, head);
}

std::unique_ptr<ResultWriter> make_boolean_writer() { return std::make_unique<BooleanWriter>(); }

}  // namespace wend::sparql::results
