#include <utility>

#include "base/text.hpp"
#include "sparql/results/writers.hpp"

namespace wend::sparql::results {
namespace {

/// Every format has control characters only within strings and IRIs, where it also has one way to escape them. So they
/// can be escaped after the text is written.
class EscapingWriter final : public ResultWriter {
 public:
  EscapingWriter(std::unique_ptr<ResultWriter> inner, Escape escape) : inner_(std::move(inner)), escape_(escape) {}

  void begin(std::string& out) override {
    escaped(out, [&] { inner_->begin(out); });
  }
  void row(std::string& out, std::span<const rdf::TermView> terms, bool guessed) override {
    escaped(out, [&] { inner_->row(out, terms, guessed); });
  }
  void pause(std::string& out) override {
    escaped(out, [&] { inner_->pause(out); });
  }
  void end(std::string& out, std::string_view caveat) override {
    escaped(out, [&] { inner_->end(out, caveat); });
  }
  [[nodiscard]] std::uint64_t formula_cells() const override { return inner_->formula_cells(); }

 private:
  template <class Write>
  void escaped(std::string& out, const Write& write) const {
    const std::size_t start = out.size();
    write();
    escape_controls(out, escape_, start);
  }

  std::unique_ptr<ResultWriter> inner_;
  Escape escape_;
};

}  // namespace

std::unique_ptr<ResultWriter> with_controls_escaped(std::unique_ptr<ResultWriter> writer, Escape escape) {
  return std::make_unique<EscapingWriter>(std::move(writer), escape);
}

}  // namespace wend::sparql::results
