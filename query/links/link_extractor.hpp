#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "evaluation/outline.hpp"
#include "query/environment.hpp"
#include "query/fetching/lookup.hpp"
#include "rdf/graph.hpp"

namespace wend::query {

/// An IRI whose document may add to the answer.
struct Link {
  rdf::TermId iri = rdf::no_term;          ///< In the store's dictionary. Any other kind of term is ignored.
  std::optional<evaluation::NodeId> node;  ///< The query node on which it is counted.
  std::uint32_t priority = 0;              ///< Higher goes first.
  bool prunable = false;                   ///< The queue's policy may drop it. It then needs a node and a row.
  evaluation::RowView row;                 ///< The partial solution that hangs on it. It lasts only for the call.
  bool is_probe = false;                   ///< A guess at where a document may be. If it fails, nothing is reported.
  rdf::TermId page_of = rdf::no_term;      ///< For a further page: the IRI whose look-up has brought the first.
};

class LinkSink {
 public:
  virtual ~LinkSink() = default;
  /// An IRI may be added any number of times, and is looked up once.
  virtual void add(const Link& link) = 0;
  /// All that the query needs of the IRI has been read elsewhere, so a link to it ends with no request.
  virtual void cover(rdf::TermId iri) = 0;
};

/// One rule that finds links worth following. It overrides the calls that it needs. Which links it gives must depend
/// only on what was read, and not on the order, or exact mode would read other documents from run to run.
class LinkExtractor {
 public:
  virtual ~LinkExtractor() = default;

  /// Adds a pattern for each kind of triple that the rule needs and the query may not: three terms, of which an unbound
  /// one matches anything. Documents are cut down to such triples before they reach the query.
  virtual void name_triples(rdf::PackedTerms& /*patterns*/) const {}

  /// Adds what the rule will do to the plan that `wend explain` shows.
  virtual void explain(planner::Explanation& /*plan*/) const {}

  /// A partial solution hangs on an IRI. The evaluation is advancing, so no triple may be added to the store.
  virtual void extract(const evaluation::Wanted& /*wanted*/, LinkSink& /*links*/) {}
  /// Rows have reached a backward step with this object for the first time. The evaluation is advancing.
  virtual void stepped_backward(evaluation::StepId /*step*/, rdf::TermId /*object*/, LinkSink& /*links*/) {}
  /// A document has been read, and its triples are in the store.
  virtual void extract(const DocumentView& /*document*/, LinkSink& /*links*/) {}
  /// The default graph has a new triple, from a document, a file or an endpoint. Called only if `reads_triples`.
  virtual void extract(const rdf::Quad& /*triple*/, LinkSink& /*links*/) {}
  [[nodiscard]] virtual bool reads_triples() const { return false; }
  /// The look-up of an IRI has ended, whichever rule gave it, and also if its document was known or is missing.
  virtual void ended(rdf::TermId /*iri*/, bool /*failed*/, LinkSink& /*links*/) {}
  /// Nothing is in flight, so what has been read does not depend on timing. A rule that falls back on a costlier search
  /// when a cheap one has found nothing does so now. True if it has; it is then called again when that has ended.
  virtual bool resume_deferred(LinkSink& /*links*/) { return false; }

  /// Nothing more is read. The rule reports, to the environment's completeness, what it knows it has not reached.
  virtual void conclude() {}
};

/// What an extractor may know of its query. The environment and the outline outlive it.
struct ExtractorSetting {
  Environment& environment;
  const evaluation::Outline& outline;
  planner::Reach reach;                       ///< Never `automatic`.
  LinkSink& links;                            ///< The one that each call is given.
  std::chrono::system_clock::time_point now;  ///< The query's NOW().
};

/// The extractors that apply to a query.
std::vector<std::unique_ptr<LinkExtractor>> make_extractors(const ExtractorSetting& setting);

// Each is a file of this folder, and gives none where its rule does not apply.
std::unique_ptr<LinkExtractor> make_plan_extractor(const ExtractorSetting& setting);
std::unique_ptr<LinkExtractor> make_match_extractor(const ExtractorSetting& setting);
std::unique_ptr<LinkExtractor> make_all_extractor(const ExtractorSetting& setting);
std::unique_ptr<LinkExtractor> make_follow_extractor(const ExtractorSetting& setting);

}  // namespace wend::query
