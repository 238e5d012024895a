#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/isomorphism.hpp"

namespace wend::testing {

/// Where the W3C publishes its test suites. The folder `w3c` of the shared data is laid out like it.
inline constexpr std::string_view w3c_site = "https://w3c.github.io/";

/// The copy of a file of that site. Empty if it is not there.
std::optional<std::filesystem::path> w3c_file(std::string_view iri);

/// The distinct triples of a file of that site. Throws if it is missing or has an error.
std::vector<Tuple> w3c_triples(std::string_view iri);

/// What follows the last `#` or `/`.
std::string_view local_name(std::string_view iri);

/// A manifest of tests, or any other small graph that a suite holds. Properties go by their local names.
class Manifest {
 public:
  explicit Manifest(std::string_view iri) : triples_(w3c_triples(iri)) {}

  [[nodiscard]] std::vector<rdf::Term> all(const rdf::Term& node, std::string_view property) const;
  /// Unbound if there is none.
  [[nodiscard]] rdf::Term one(const rdf::Term& node, std::string_view property) const;
  [[nodiscard]] std::vector<rdf::Term> list(rdf::Term head) const;
  /// The first node of the class. Unbound if there is none.
  [[nodiscard]] rdf::Term instance(std::string_view type) const;

  /// The tests, without those that were withdrawn or rejected.
  [[nodiscard]] std::vector<rdf::Term> entries() const;
  /// The IRIs of the manifests that this one includes.
  [[nodiscard]] std::vector<rdf::Term> includes() const { return list(one(instance("Manifest"), "include")); }

 private:
  std::vector<Tuple> triples_;  ///< Sorted.
};

}  // namespace wend::testing
