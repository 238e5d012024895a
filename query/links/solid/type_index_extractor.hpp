#pragma once

#include "query/links/solid/container_extractor.hpp"

namespace wend::query::solid {

/// The registrations of a WebID's type indexes whose class can fit the subject of a backward step. If the
/// query leaves its class open, all fit.
class TypeIndexExtractor final : public LinkExtractor {
 public:
  enum class Result : std::uint8_t { no_index, none_fits, some_fit };

  struct Search {
    TermId webid = rdf::no_term;
    StepId step = 0;
    bool reads_private = false;
  };

  TypeIndexExtractor(Discovery& discovery, ContainerExtractor& containers)
      : discovery_(discovery), containers_(containers) {}

  /// Reads the indexes, starts on what fits, and calls `then`. The WebID's look-up must have ended.
  void search(const Search& search, const std::function<void(Result)>& then);

  using LinkExtractor::extract;
  void extract(const DocumentView& document, LinkSink& links) override;

 private:
  struct Registration {
    std::string_view type;
    TermId place = rdf::no_term;  ///< A document or a container.
  };

  Result open_registrations(const TermIds& indexes, const Search& search);

  Discovery& discovery_;
  ContainerExtractor& containers_;
  std::map<std::string_view, std::vector<Registration>> registrations_;  ///< By the document of their index.
};

}  // namespace wend::query::solid
