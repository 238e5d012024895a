#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rdf/readers/document.hpp"

namespace wend::rdf::html {

/// Property copying, as in HTML+RDFa 1.1, section 3.5: `rdfa:copy` stands for the properties of an `rdfa:Pattern`.
class PropertyCopier {
 public:
  explicit PropertyCopier(Document& document) : document_(document) {}

  void add(const Term& subject, std::string_view predicate, const Term& object);
  /// Gives the triples that were added, with the copies in place of the patterns that they came from.
  void give_all();

 private:
  void give_properties(const Term& subject);
  [[nodiscard]] bool is_copy(const std::string& predicate, const Term& object) const;

  Document& document_;
  std::map<Term, std::vector<std::pair<std::string, Term>>> properties_;
  std::set<Term> patterns_, copied_;
};

}  // namespace wend::rdf::html
