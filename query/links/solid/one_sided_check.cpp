#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.hpp"
#include "planner/costs.hpp"
#include "query/links/solid/rules.hpp"
#include "rdf/iri.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::query::solid {
namespace {

/// Documents of every kind point to their topic with these, so they show nothing of other incoming links.
bool describes_the_document(std::string_view predicate) {
  return predicate == "http://xmlns.com/foaf/0.1/primaryTopic" || predicate == "http://xmlns.com/foaf/0.1/topic" ||
         predicate == "http://schema.org/about" || predicate == "https://schema.org/about" ||
         predicate == "http://schema.org/mainEntity" || predicate == "https://schema.org/mainEntity" ||
         predicate == "http://www.w3.org/2000/01/rdf-schema#isDefinedBy" ||
         predicate == "http://www.w3.org/2002/07/owl#sameAs";
}

/// Whether the subject is a part of the object's own description, as Wikidata's `statement/Q1-…` is of `Q1`.
bool is_named_after(std::string_view subject, std::string_view object) {
  const std::string_view name = object.substr(object.rfind('/') + 1);
  const std::string_view own = subject.substr(subject.rfind('/') + 1);
  return !name.empty() && own.size() > name.size() && own[name.size()] == '-' &&
         ascii::equals_in_any_case(own.substr(0, name.size()), name);
}

/// Follows no link. It tells when the answer rests on a backward step at a host that stores each link with its subject
/// only: a pod, or a publisher in whose documents no incoming link was seen.
class OneSidedCheck final : public LinkExtractor {
 public:
  explicit OneSidedCheck(const Discovery& discovery) : discovery_(discovery), anchors_(steps_.size()) {
    for (StepId step = 0; step < steps_.size(); ++step) {
      asks_for_instances_ = asks_for_instances_ || discovery.step(step).predicate == type_;
    }
  }

  using LinkExtractor::extract;
  /// A constant's document may be the only one that is read, so any link to it has to be seen.
  void name_triples(rdf::PackedTerms& patterns) const override {
    for (const evaluation::BackwardStep& step : steps_) {
      const auto* object = std::get_if<rdf::Term>(&step.triple->object);
      if (object == nullptr || !object->view().is_iri() || planner::asks_for_instances(*step.triple)) continue;
      for (const rdf::TermView& term : {rdf::TermView{}, rdf::TermView{}, object->view()}) patterns.push_back(term);
    }
  }

  void stepped_backward(StepId step, TermId object, LinkSink& /*links*/) override { anchors_[step].push_back(object); }

  void extract(const DocumentView& document, LinkSink& /*links*/) override {
    const TermId topic = document.lookup.first_iri();
    Host& host = hosts_[rdf::origin_of(discovery_.text(topic))];
    if (host.lists_incoming_links && !asks_for_instances_) return;
    const std::string_view asked = discovery_.document_of(topic);
    const auto is_own = [&](rdf::TermView term) {
      const std::string_view its_document = rdf::without_fragment(term.value);
      return term.is_iri() && (its_document == asked || its_document == document.url);
    };
    for (rdf::PackedTerms::Reader reader(document.triples); !reader.done();) {
      const rdf::TermView subject = reader.next();
      const std::string_view predicate = reader.next().value;
      const rdf::TermView object = reader.next();
      if (!is_own(object)) continue;
      host.predicates.insert(discovery_.term(predicate));
      host.lists_incoming_links =
          host.lists_incoming_links || (subject.is_iri() && !is_own(subject) && !describes_the_document(predicate) &&
                                        !is_named_after(subject.value, object.value));
    }
  }

  void conclude() override {
    for (StepId step = 0; step < steps_.size(); ++step) {
      const auto anchor = std::ranges::find_if(anchors_[step], [&](TermId each) { return is_one_sided(step, each); });
      if (anchor != anchors_[step].end()) report(step, *anchor);
    }
  }

 private:
  /// What the documents of one origin have shown.
  struct Host {
    bool lists_incoming_links = false;  ///< From other documents.
    std::set<TermId> predicates;        ///< Of links of any kind to a document's own resources.
  };

  [[nodiscard]] bool is_one_sided(StepId step, TermId anchor) const {
    // A pattern that hangs on nothing is meant for the seeds, if there are any.
    if (!discovery_.has_ended(anchor)) return discovery_.has_met_a_pod() && environment_.request.seeds.empty();
    if (discovery_.is_in_pod(anchor)) return true;
    const auto host = hosts_.find(rdf::origin_of(discovery_.text(anchor)));
    if (discovery_.has_failed(anchor) || host == hosts_.end()) return false;
    const TermId predicate = discovery_.step(step).predicate;
    // A host that lists other incoming links seldom lists the members of a class.
    return !host->second.predicates.contains(predicate) && (!host->second.lists_incoming_links || predicate == type_);
  }

  void report(StepId step, TermId anchor) const {
    const std::string& pattern = discovery_.pattern_of(step);
    const bool is_pod = !discovery_.has_ended(anchor) || discovery_.is_in_pod(anchor);
    const std::string_view advice =
        !is_pod ? "this host's documents list no incoming links. Give its SPARQL endpoint with --endpoint, or the "
                  "subjects' documents with --seed"
        : environment_.request.discover == planner::Discover::off
            ? "a pod keeps each link with its subject, and none was searched. Try --discover near"
        : environment_.request.discover == planner::Discover::near
            ? "a pod keeps each link with its subject, and other people's pods were not searched. Try --discover wide"
            : "a pod keeps each link with its subject, and only the pods that links lead to were searched. Name "
              "others with --seed";
    environment_.stats.warn(discovery_.text(anchor), fmt::format("{} may have more matches: {}", pattern, advice),
                            true);
    environment_.completeness.add(Cause::one_sided_links);
  }

  const Discovery& discovery_;
  Environment& environment_ = discovery_.setting().environment;
  const std::vector<evaluation::BackwardStep>& steps_ = discovery_.setting().outline.backward_steps;
  std::vector<TermIds> anchors_;  ///< By step. `no_term` stands for rows that hang on no IRI.
  std::map<std::string_view, Host> hosts_;
  TermId type_ = discovery_.term(rdf::vocabulary::rdf_type);
  bool asks_for_instances_ = false;
};

}  // namespace

std::unique_ptr<LinkExtractor> make_one_sided_check(const Discovery& discovery) {
  return std::make_unique<OneSidedCheck>(discovery);
}

}  // namespace wend::query::solid
