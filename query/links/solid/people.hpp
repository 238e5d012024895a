#pragma once

#include "query/links/solid/rules.hpp"

namespace wend::query::solid {

/// Finds other people's pods for a wide search: by `foaf:knows`, by IRIs that look like WebIDs, and beside a known pod,
/// where the server lists its pods. It reads their profiles, and nothing else of them.
class People {
 public:
  /// The profiles that one query asks for.
  static constexpr std::size_t max_profiles = 10'000;

  explicit People(const Rules& rules) : discovery_(rules.discovery), storages_(rules.storages) {}

  /// One round, while nothing is in flight. Its look-ups are counted on the step. False if it has found no new way.
  bool find_more(StepId step);
  /// The WebIDs, and the roots of storages that have none; those nearest to the query first.
  [[nodiscard]] const TermIds& owners() const { return owners_; }

 private:
  void ask_for_profile(TermId webid, std::function<void()> then);
  void list_neighbours(TermId webid);
  void try_pod(TermId container, std::string_view profile_path);

  Discovery& discovery_;
  StorageExtractor& storages_;
  StepId step_ = 0;
  TermIds owners_;
  TermIds ownerless_;        ///< Found since the last round.
  std::set<TermId> known_;   ///< The owners.
  std::set<TermId> asked_;   ///< WebIDs, and guesses at them.
  std::set<TermId> listed_;  ///< The containers above storages.
  rdf::Position triples_seen_ = 0;
  bool is_full_ = false;
};

}  // namespace wend::query::solid
