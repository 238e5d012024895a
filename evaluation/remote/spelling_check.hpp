#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "rdf/dictionary.hpp"

namespace wend::evaluation {

/// Finds out whether a value that an endpoint has printed is spelled otherwise elsewhere in the query. The endpoint may
/// have been given that very spelling, but wend joins and counts by terms, and so takes the two for different.
class SpellingCheck {
 public:
  struct Clash {
    std::string endpoint;
    rdf::TermId printed = rdf::no_term, other = rdf::no_term;
  };

  explicit SpellingCheck(const rdf::Dictionary& terms) : terms_(terms) {}

  /// For a typed literal from the endpoint on which other parts of the query depend.
  void watch(rdf::TermId printed, const std::string& endpoint);
  /// Looks at the terms that are new since the last call.
  std::optional<Clash> find_clash();

 private:
  const rdf::Dictionary& terms_;
  rdf::TermId next_term_ = 1;
  std::unordered_map<rdf::TermId, std::string> watched_;          ///< With their endpoints.
  std::unordered_map<std::string, rdf::TermId> first_spellings_;  ///< By the canonical form of their values.
  std::vector<std::pair<rdf::TermId, rdf::TermId>> synonyms_;
};

}  // namespace wend::evaluation
