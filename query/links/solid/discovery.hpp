#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "planner/subject_shape.hpp"
#include "query/links/document_index.hpp"
#include "query/links/link_extractor.hpp"

namespace wend::query::solid {

using evaluation::StepId;
using rdf::TermId;
using TermIds = std::vector<TermId>;

/// What the rules for finding data in pods share: the query's backward steps, what the documents read so far have shown
/// of pods, and a way to go on when look-ups have ended. It follows no link by itself.
class Discovery final : public LinkExtractor {
 public:
  /// A backward step of the query.
  struct Step {
    TermId predicate = rdf::no_term;  ///< None for a variable.
    planner::SubjectShape shape;
    std::optional<evaluation::NodeId> node;  ///< On which its look-ups are counted.
    std::uint32_t priority = 0;
    bool needs_foreign_object = false;  ///< It hangs on an IRI that is no class.
  };

  /// What the headers of a document in a pod have said.
  struct Headers {
    bool is_storage = false;
    std::string storage_description, owner;
  };

  explicit Discovery(const ExtractorSetting& setting);

  using LinkExtractor::extract;
  void name_triples(rdf::PackedTerms& patterns) const override;
  void extract(const DocumentView& document, LinkSink& links) override;
  void ended(TermId iri, bool failed, LinkSink& links) override;

  /// Looks the IRI up on behalf of the step.
  void fetch(TermId iri, StepId step) const;
  /// The same for a document that leads to no other, so that pruning may leave it out.
  void fetch_member(TermId iri, StepId step) const;
  /// The same for a guess, whose failure is not reported.
  void probe(TermId iri, StepId step) const;
  /// Calls `then` once the look-ups of all the IRIs have ended, whoever has asked for them; perhaps at once.
  void after(const TermIds& iris, std::function<void()> then);
  void fetch_all(const TermIds& iris, StepId step, std::function<void()> then);

  [[nodiscard]] bool has_ended(TermId iri) const { return iri < outcomes_.size() && outcomes_[iri] != Outcome::open; }
  [[nodiscard]] bool has_failed(TermId iri) const { return has_ended(iri) && outcomes_[iri] == Outcome::failed; }
  [[nodiscard]] bool has_met_a_pod() const { return !webids_.empty() || !pod_origins_.empty(); }
  [[nodiscard]] bool is_in_pod(TermId iri) const;
  /// Whether a profile gives it a storage, a type index or an identity provider.
  [[nodiscard]] bool is_webid(TermId iri) const { return webids_.contains(iri); }
  [[nodiscard]] const std::set<TermId>& webids() const { return webids_; }
  /// Those that the IRI's document describes.
  [[nodiscard]] TermIds webids_in(TermId document) const;
  /// The WebID whose storage holds the IRI, as far as profiles have said. None if no storage does.
  [[nodiscard]] TermId owner_of(TermId iri) const;
  void set_owner(TermId root, TermId owner) { owners_.try_emplace(text(root), owner); }
  /// None unless its document was read, and lies in a pod.
  [[nodiscard]] const Headers* headers_of(TermId iri) const;

  /// Whether the profile or the seed at this IRI has itself a resource of the step's shape, with a link to another
  /// document. Links of that kind are then kept in profiles, as `foaf:knows` is, and no pod is walked for them.
  [[nodiscard]] bool is_shown_in(TermId document, StepId step) const;
  [[nodiscard]] bool is_shown_in_any_profile(StepId step) const { return shown_steps_.contains(step); }

  [[nodiscard]] const Step& step(StepId id) const { return steps_[id]; }
  /// As the plan shows it.
  [[nodiscard]] const std::string& pattern_of(StepId id) const {
    return setting_.outline.steps.at(setting_.outline.backward_steps[id].explained).pattern;
  }
  [[nodiscard]] const ExtractorSetting& setting() const { return setting_; }
  [[nodiscard]] const rdf::Graph& triples() const { return setting_.environment.store.triples; }
  [[nodiscard]] TermId term(std::string_view iri) const;
  [[nodiscard]] std::string_view text(TermId id) const { return setting_.environment.store.dictionary[id].value; }
  /// The IRI without its fragment.
  [[nodiscard]] std::string_view document_of(TermId iri) const;
  /// The IRIs among the objects that the store has.
  [[nodiscard]] TermIds objects(TermId subject, std::string_view predicate) const;

 private:
  enum class Outcome : std::uint8_t { open, read, failed };

  /// A continuation, and the number of look-ups that it still waits for.
  struct Waiter {
    std::size_t awaited = 0;
    std::function<void()> then;
  };

  void read_headers(const DocumentView& document);
  /// False if the document describes no WebID.
  bool read_profile(const DocumentIndex& index);

  ExtractorSetting setting_;
  std::vector<Step> steps_;
  bool may_prune_members_ = false;
  std::vector<Outcome> outcomes_;  ///< By term.
  boost::unordered_flat_map<TermId, std::vector<std::shared_ptr<Waiter>>> waiters_;

  // The keys are views of the dictionary's text.
  std::set<std::string_view> pod_origins_;
  std::map<std::string_view, Headers> headers_;
  std::set<TermId> webids_;
  std::multimap<std::string_view, TermId> webids_by_document_;
  std::map<std::string_view, TermId> owners_;  ///< By storage.
  std::set<std::pair<std::string_view, StepId>> shown_;
  std::set<StepId> shown_steps_;
};

/// The container that holds the IRI's document, going by its path. Empty at the root of a host.
std::string_view container_above(std::string_view iri);

}  // namespace wend::query::solid
