#include "sparql/results/writers.hpp"

namespace wend::sparql::results {
namespace {

class BooleanWriter final : public ResultWriter {
 public:
  void begin(std::string& /*out*/) override {}
  void row(std::string& /*out*/, std::span<const rdf::TermView> /*terms*/, bool /*guessed*/) override { holds_ = true; }
  void end(std::string& out, std::string_view /*caveat*/) override { out += holds_ ? "true\n" : "false\n"; }

 private:
  bool holds_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_boolean_writer() { return std::make_unique<BooleanWriter>(); }

}  // namespace wend::sparql::results
