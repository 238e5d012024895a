#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <utility>

#include "base/checkpoint.hpp"
#include "planner/costs.hpp"
#include "query/links/solid/rules.hpp"
#include "query/links/solid/vocabulary.hpp"
#include "rdf/iri.hpp"
#include "sparql/query_text.hpp"

namespace wend::query::solid {
namespace {

/// `--discover near`, which `wide` includes: searches the pod of each resource on which a backward step hangs. A step
/// that hangs on nothing, or on a class, searches the pods and the containers that the seeds name.
class NearExtractor final : public LinkExtractor {
 public:
  explicit NearExtractor(const Rules& rules) : rules_(rules) {}

  void explain(planner::Explanation& plan) const override {
    for (StepId id = 0; id < setting_.outline.backward_steps.size(); ++id) {
      const evaluation::BackwardStep& step = setting_.outline.backward_steps[id];
      const bool hangs_on_resource = discovery_.step(id).needs_foreign_object;
      const bool searches_seeds = !setting_.environment.request.seeds.empty() || is_wide_;
      if (!hangs_on_resource && (!searches_seeds || discovery_.step(id).predicate == rdf::no_term)) continue;
      std::string classes;
      for (const std::string& iri : discovery_.step(id).shape.classes) {
        classes.append(classes.empty() ? "" : " or ")
            .append(to_text(sparql::Node(rdf::Term::iri(iri)), setting_.environment.query, sparql::Iris::prefixed));
      }
      plan.steps.at(step.explained).discovers = classes.empty() ? "any class" : classes;
    }
  }

  void stepped_backward(StepId step, TermId object, LinkSink& /*links*/) override {
    const sparql::Triple& triple = *setting_.outline.backward_steps[step].triple;
    if (object == rdf::no_term || planner::asks_for_instances(triple)) return search_seeds(step);
    if (discovery_.has_ended(object)) return consider({object, step});
    anchors_[object].push_back(step);
  }

  void ended(TermId iri, bool /*failed*/, LinkSink& /*links*/) override {
    const auto found = anchors_.find(iri);
    if (found == anchors_.end()) return;
    const Steps steps = std::move(found->second);
    anchors_.erase(found);
    for (const StepId step : steps) consider({iri, step});
  }

  bool resume_deferred(LinkSink& /*links*/) override {
    if (!deferred_.empty()) {
      for (const Anchor& anchor : std::exchange(deferred_, {})) locate(anchor);
      return true;
    }
    // An index lists only what its owner has registered.
    const std::vector<PodAndStep> unsure = std::exchange(unsure_, {});
    for (const auto& [webid, step] : unsure) {
      if (!has_found_subject(webid, step)) rules_.walk_storage(webid, step);
    }
    return !unsure.empty();
  }

 private:
  using Steps = boost::container::small_vector<StepId, 2>;
  using PodAndStep = std::pair<TermId, StepId>;

  /// A resource on which a step hangs.
  struct Anchor {
    TermId resource = rdf::no_term;
    StepId step = 0;
  };

  void search_seeds(StepId step) {
    if (discovery_.step(step).predicate == rdf::no_term) return;  // `?s ?p ?o` asks what the seeds themselves say.
    for (const std::string& iri : setting_.environment.request.seeds) {
      const TermId seed = discovery_.term(iri);
      discovery_.after({seed}, [this, seed, step] {
        for (const TermId webid : discovery_.webids_in(seed)) {
          rules_.see_also.follow(webid, step, [this, webid, step] { search(webid, {rdf::no_term, step}); });
        }
        const bool is_container = discovery_.is_in_pod(seed) && !discovery_.objects(seed, contains).empty();
        if (is_container && !discovery_.is_shown_in(seed, step)) rules_.containers.walk(seed, step);
      });
    }
  }

  /// The resource's look-up has ended.
  void consider(const Anchor& anchor) {
    if (!discovery_.is_in_pod(anchor.resource)) return;
    rules_.see_also.follow(anchor.resource, anchor.step, [this, anchor] {
      const TermId owner = owner_of(anchor.resource);
      // A wide search first reads all profiles, which may show that no pod need be opened.
      const bool waits = is_wide_ && !is_constant(anchor.step) && discovery_.step(anchor.step).shape.classes.empty();
      if (owner != rdf::no_term && !waits) return search(owner, anchor);
      deferred_.push_back(anchor);
    });
  }

  /// Finds the pod of a resource that no profile has claimed.
  void locate(const Anchor& anchor) {
    if (const TermId owner = owner_of(anchor.resource); owner != rdf::no_term) return search(owner, anchor);
    rules_.storages.find(anchor.resource, anchor.step, [this, anchor](const TermIds& roots) {
      for (const TermId root : roots) search_storage(root, anchor);
    });
  }

  /// The owner's type indexes spare a walk of the whole storage.
  void search_storage(TermId root, const Anchor& anchor) {
    const Discovery::Headers* headers = discovery_.headers_of(root);
    const bool names_owner = headers != nullptr && !headers->owner.empty();
    const TermId webid =
        discovery_.term(names_owner ? headers->owner : rdf::resolve(discovery_.text(root), usual_webid));
    discovery_.probe(webid, anchor.step);
    discovery_.after({webid}, [this, root, webid, anchor] {
      const TermIds named = discovery_.objects(webid, storage);
      const bool is_owner = named.empty() ? discovery_.text(webid).starts_with(discovery_.text(root))
                                          : std::ranges::count(named, root) > 0;
      if (discovery_.is_webid(webid) && is_owner) return search(webid, anchor);
      rules_.containers.walk(root, anchor.step);
    });
  }

  void search(TermId webid, const Anchor& anchor) {
    const StepId step = anchor.step;
    const auto [entry, is_new] = searches_.try_emplace({webid, step});
    entry->second.push_back(anchor.resource);
    if (!is_new) return;
    const Discovery::Step& sought = discovery_.step(step);
    const bool is_open = sought.shape.classes.empty();
    const bool is_shown = is_wide_ && is_open && !is_constant(step) ? discovery_.is_shown_in_any_profile(step)
                                                                    : discovery_.is_shown_in(webid, step);
    if (is_shown && is_open) return;
    const bool wants_all = sought.predicate == rdf::no_term || (is_wide_ && is_open && is_constant(step));
    using Result = TypeIndexExtractor::Result;
    rules_.type_indexes.search({.webid = webid, .step = step, .reads_private = true}, [=, this](Result result) {
      if (is_shown) return;
      if (result != Result::some_fit || wants_all) return rules_.walk_storage(webid, step);
      if (is_open) unsure_.emplace_back(webid, step);
    });
  }

  /// Whether the store has a subject for the step outside the profile, with all the predicates that the query needs.
  [[nodiscard]] bool has_found_subject(TermId webid, StepId step) const {
    const Discovery::Step& sought = discovery_.step(step);
    const rdf::Graph& triples = discovery_.triples();
    bool is_found = false;
    const auto judge = [&](const rdf::Quad& triple) {
      checkpoint();
      const auto has = [&](const std::string& name) { return triples.contains({triple[0], discovery_.term(name)}); };
      is_found = is_found || (discovery_.document_of(triple[0]) != discovery_.document_of(webid) &&
                              std::ranges::all_of(sought.shape.outgoing, has));
    };
    for (const TermId resource : searches_.at({webid, step})) {
      if (!is_found) triples.for_each({rdf::no_term, sought.predicate, resource}, judge);
    }
    return is_found;
  }

  [[nodiscard]] TermId owner_of(TermId resource) const {
    return discovery_.is_webid(resource) ? resource : discovery_.owner_of(resource);
  }

  [[nodiscard]] bool is_constant(StepId step) const {
    const sparql::Triple& triple = *setting_.outline.backward_steps[step].triple;
    return std::holds_alternative<rdf::Term>(triple.object) || !setting_.outline.backward_steps[step].node;
  }

  Rules rules_;
  Discovery& discovery_ = rules_.discovery;
  const ExtractorSetting& setting_ = discovery_.setting();
  bool is_wide_ = setting_.environment.request.discover == planner::Discover::wide;
  boost::unordered_flat_map<TermId, Steps> anchors_;  ///< Those whose look-ups have not ended.
  std::vector<Anchor> deferred_;
  std::map<PodAndStep, TermIds> searches_;  ///< With the resources for which each is made.
  std::vector<PodAndStep> unsure_;          ///< Searches that have read only what is registered, for any class.
};

}  // namespace

std::unique_ptr<LinkExtractor> make_near_extractor(const Rules& rules) {
  return std::make_unique<NearExtractor>(rules);
}

}  // namespace wend::query::solid
