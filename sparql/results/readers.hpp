#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "rdf/term.hpp"
#include "sparql/result_reader.hpp"

namespace wend::sparql::results {

/// The members of a term in JSON, or its attributes and content in XML, as far as they have been read.
struct TermFields {
  std::string kind;  ///< As `kind_name` gives it.
  std::string value, datatype, language, direction;
  std::array<rdf::Term, 3> parts;  ///< Of a triple term.

  /// Unbound if the fields make no term.
  [[nodiscard]] rdf::Term term() const;
};

/// Gathers what the reader of one format finds. A row counts only once it has ended.
class Collector {
 public:
  explicit Collector(std::span<const std::string> columns);

  /// The text has shown that it is results.
  void recognize() { is_recognized_ = true; }
  void declare(std::string variable) { results_.variables.push_back(std::move(variable)); }
  void answer(bool truth);
  void bind(const std::string& variable, rdf::Term term);
  void end_row();

  /// `fault` is what stopped the reader.
  Result<Results> finish(std::optional<Error> fault) &&;

 private:
  std::unordered_map<std::string, std::size_t> columns_;
  std::vector<rdf::Term> row_;
  Results results_;
  bool is_recognized_ = false;
};

/// Each gives the fault that stopped it, if one did.
std::optional<Error> read_json(std::string_view text, Collector& collector);
std::optional<Error> read_xml(std::string_view text, Collector& collector);
std::optional<Error> read_tsv(std::string_view text, Collector& collector);

}  // namespace wend::sparql::results
