#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "planner/federation/dataset_set.hpp"
#include "planner/federation/prefix_index.hpp"
#include "planner/settings.hpp"

namespace re2 {
class RE2;
}

namespace wend::planner {

/// Where the objects of one predicate of one dataset may be.
struct Links {
  std::vector<DatasetId> targets;  ///< The other datasets that may own them.
  bool anywhere = false;           ///< The description has no linksets, so any dataset may own them.
  bool inside = true;              ///< The dataset may own them itself.
  bool unowned = true;             ///< They may be literals, or IRIs of no dataset that has an endpoint.
};

/// Descriptions of datasets, indexed. Every answer is "may": it includes the datasets whose descriptions are silent on
/// the matter, or are not trusted on it. A store never changes, so threads can share one.
class VoidStore {
 public:
  explicit VoidStore(Descriptions descriptions, Trust trust = {});
  ~VoidStore();

  [[nodiscard]] const Descriptions& descriptions() const { return descriptions_; }
  [[nodiscard]] Trust trust() const { return trust_; }
  [[nodiscard]] const Dataset& operator[](DatasetId id) const { return descriptions_.datasets[id]; }
  [[nodiscard]] DatasetSet set_of(const std::vector<DatasetId>& ids) const;
  /// The datasets that have an endpoint.
  [[nodiscard]] const DatasetSet& served() const { return served_; }
  /// Those with neither vocabularies nor property partitions, which are worth a probe.
  [[nodiscard]] DatasetSet undescribed() const { return vocabularies_silent_ & properties_.silent; }

  [[nodiscard]] DatasetSet may_use_vocabulary_of(std::string_view term) const;
  [[nodiscard]] DatasetSet may_have_property(std::string_view property) const { return properties_.find(property); }
  [[nodiscard]] DatasetSet may_have_class(std::string_view type) const { return classes_.find(type); }
  /// The datasets in which the IRI may be a subject.
  [[nodiscard]] DatasetSet may_own(std::string_view iri) const;
  /// Those, and the datasets that lie within an owner's URI space. To them the IRI need not look like a link.
  [[nodiscard]] DatasetSet may_hold_inside(std::string_view iri) const { return spaces_.near(iri); }
  /// Whether the IRI is in a stated URI space of a dataset that has an endpoint.
  [[nodiscard]] bool is_owned(std::string_view iri) const;
  /// The datasets that may have a subject in common with one of these.
  [[nodiscard]] DatasetSet overlapping(const DatasetSet& datasets) const { return spaces_.overlapping(datasets); }
  [[nodiscard]] bool are_disjoint(const DatasetSet& datasets) const { return spaces_.clashing(datasets).none(); }
  /// An empty predicate stands for any.
  [[nodiscard]] const Links& links(DatasetId id, std::string_view predicate) const;

  /// One for each dataset whose stated URI space overlaps another's, or whose regular expression is unusable.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Partitions {
    std::unordered_map<std::string_view, std::vector<DatasetId>> listed;
    DatasetSet silent;
    [[nodiscard]] DatasetSet find(std::string_view term) const;
    void add_listed(std::string_view term, DatasetSet& found) const;
  };
  struct LinkIndex {
    std::unordered_map<std::string_view, Links> by_predicate;
    Links of_any;    ///< For a variable predicate.
    Links of_other;  ///< For a predicate that no linkset names.
  };

  void index_spaces(bool trusted);
  std::string index_pattern(DatasetId id, const std::string& pattern);
  void index_terms(Trust trust);
  [[nodiscard]] LinkIndex index_links(const Dataset& dataset, Trust trust) const;
  [[nodiscard]] bool are_distinct_places(const std::vector<DatasetId>& targets) const;

  Descriptions descriptions_;
  Trust trust_;
  DatasetSet served_;
  PrefixIndex spaces_;
  DatasetSet spaces_stated_;
  std::unordered_map<DatasetId, std::vector<std::unique_ptr<re2::RE2>>> patterns_;
  PrefixIndex vocabularies_;
  DatasetSet vocabularies_silent_;
  Partitions properties_, classes_;
  std::vector<LinkIndex> links_;
  std::vector<std::string> warnings_;
};

}  // namespace wend::planner
