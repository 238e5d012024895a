#pragma once

#include <memory>
#include <vector>

#include "query/links/solid/see_also_extractor.hpp"
#include "query/links/solid/storage_extractor.hpp"
#include "query/links/solid/type_index_extractor.hpp"

namespace wend::query::solid {

/// The rules that read within a pod. The extractors below decide which pods they are applied to.
struct Rules {
  Discovery& discovery;
  SeeAlsoExtractor& see_also;
  TypeIndexExtractor& type_indexes;
  StorageExtractor& storages;
  ContainerExtractor& containers;

  /// Reads all that is in the pod of the resource.
  void walk_storage(TermId resource, StepId step) const;
};

/// Adds the extractors for pods, if the query has a backward step.
void add_extractors(const ExtractorSetting& setting, std::vector<std::unique_ptr<LinkExtractor>>& extractors);

// Each is a file of this folder.
std::unique_ptr<LinkExtractor> make_near_extractor(const Rules& rules);
std::unique_ptr<LinkExtractor> make_wide_extractor(const Rules& rules);
std::unique_ptr<LinkExtractor> make_one_sided_check(const Discovery& discovery);

}  // namespace wend::query::solid
