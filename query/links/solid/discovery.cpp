#include "query/links/solid/discovery.hpp"

#include <algorithm>
#include <utility>

#include "base/checkpoint.hpp"
#include "planner/costs.hpp"
#include "query/links/solid/vocabulary.hpp"
#include "rdf/iri.hpp"
#include "rdf/triple_filter.hpp"
#include "rdf/vocabulary.hpp"
#include "web/link_header.hpp"

namespace wend::query::solid {
namespace {

bool has_shape(rdf::TermView node, const planner::SubjectShape& shape, const DocumentIndex& index) {
  const auto is_fitting_type = [&](const auto& type) { return shape.classes.contains(std::string(type.object.value)); };
  const auto goes_out = [&](const std::string& predicate) { return !index.with(node, predicate).empty(); };
  const auto comes_in = [&](const std::string& predicate) {
    checkpoint(index.with(predicate).size());
    return std::ranges::count(index.with(predicate), node, &DocumentIndex::Triple::object) > 0;
  };
  return std::ranges::all_of(shape.outgoing, goes_out) &&
         (shape.classes.empty() || std::ranges::any_of(index.with(node, rdf::vocabulary::rdf_type), is_fitting_type)) &&
         std::ranges::all_of(shape.incoming, comes_in);
}

}  // namespace

std::string_view container_above(std::string_view iri) {
  iri = iri.substr(0, iri.find_first_of("?#"));
  const std::string_view origin = rdf::origin_of(iri);
  if (origin.empty() || iri.size() <= origin.size() + 1) return {};
  return iri.substr(0, iri.rfind('/', iri.size() - 2) + 1);
}

Discovery::Discovery(const ExtractorSetting& setting) : setting_(setting) {
  std::map<const sparql::Triple*, planner::SubjectShape> shapes;
  for (const evaluation::BackwardStep& step : setting.outline.backward_steps) shapes[step.triple];
  planner::find_subject_shapes(setting.environment.query, shapes);
  const std::vector<evaluation::QueryNode>& nodes = setting.outline.nodes;
  for (const evaluation::BackwardStep& step : setting.outline.backward_steps) {
    const auto* predicate = std::get_if<rdf::Term>(&step.triple->predicate);
    // What is found are the documents of the subject. They wait for the look-ups that its earlier values have caused.
    const auto subject =
        std::ranges::find(nodes, std::get<sparql::Variable>(step.triple->subject), &evaluation::QueryNode::variable);
    const auto subject_node = static_cast<evaluation::NodeId>(subject - nodes.begin());
    steps_.push_back({.predicate = predicate == nullptr ? rdf::no_term : term(predicate->value),
                      .shape = shapes.at(step.triple),
                      .node = subject == nodes.end() ? step.node : subject_node,
                      .priority = step.node.value_or(0),
                      .needs_foreign_object = step.node && !planner::asks_for_instances(*step.triple)});
  }
  // A pruner judges a member by the rows whose subject lies in it, so no other variable may depend on the members.
  const evaluation::BackwardStep& first = setting.outline.backward_steps.front();
  const auto is_like_first = [&](const evaluation::BackwardStep& step) {
    return step.prunable && step.triple->subject == first.triple->subject;
  };
  const auto node = steps_.front().node;
  may_prune_members_ = node && node != first.node && nodes[*node].prunable &&
                       std::ranges::all_of(setting.outline.backward_steps, is_like_first);
}

void Discovery::name_triples(rdf::PackedTerms& patterns) const {
  rdf::add_pattern(patterns, rdf::any_iri_in(solid_namespace));
  rdf::add_pattern(patterns, rdf::any_iri_in(space_namespace));
}

void Discovery::extract(const DocumentView& document, LinkSink& /*links*/) {
  if (!document.headers.empty()) read_headers(document);
  const bool is_seed_in_pod = document.lookup.purpose == LookupPurpose::start && is_in_pod(document.lookup.iri);
  if (!is_seed_in_pod && !has_predicate_in(document, solid_namespace) && !has_predicate_in(document, space_namespace))
    return;

  const DocumentIndex index(document, setting_.environment.store.dictionary);
  const bool is_profile = read_profile(index);
  if (!is_profile && !is_seed_in_pod) return;
  for (StepId id = 0; id < steps_.size(); ++id) {
    const Step& step = steps_[id];
    const auto shows = [&](const DocumentIndex::Triple& triple) {
      const bool is_foreign = triple.object.is_iri() && !index.is_own(triple.object);
      return (is_foreign || !step.needs_foreign_object) && has_shape(triple.subject, step.shape, index);
    };
    if (step.predicate == rdf::no_term || std::ranges::none_of(index.with(text(step.predicate)), shows)) continue;
    shown_.emplace(document_of(document.lookup.iri), id);
    shown_.emplace(text(term(document.url)), id);
    if (is_profile) shown_steps_.insert(id);
  }
}

void Discovery::read_headers(const DocumentView& document) {
  web::Links links = web::read_links(document.headers, document.url);
  if (!links.is_in_pod) return;
  pod_origins_.insert(rdf::origin_of(text(document.lookup.iri)));
  const Headers headers{links.is_storage, std::move(links.storage_description), std::move(links.owner)};
  headers_[document_of(document.lookup.iri)] = headers;
  if (document.url != document_of(document.lookup.iri)) headers_[text(term(document.url))] = headers;
}

bool Discovery::read_profile(const DocumentIndex& index) {
  bool is_profile = false;
  for (const std::string_view sign : {storage, public_type_index, private_type_index, preferences_file, oidc_issuer}) {
    for (const auto& [subject, predicate, object] : index.with(sign)) {
      if (!subject.is_iri() || !object.is_iri()) continue;
      is_profile = true;
      const TermId webid = term(subject.value);
      if (webids_.insert(webid).second) webids_by_document_.emplace(document_of(webid), webid);
      if (sign == storage) owners_.try_emplace(text(term(object.value)), webid);
    }
  }
  return is_profile;
}

void Discovery::ended(TermId iri, bool failed, LinkSink& /*links*/) {
  if (iri >= outcomes_.size()) outcomes_.resize(setting_.environment.store.dictionary.size());
  outcomes_[iri] = failed ? Outcome::failed : Outcome::read;
  const auto found = waiters_.find(iri);
  if (found == waiters_.end()) return;
  const auto waiters = std::move(found->second);
  waiters_.erase(found);
  for (const std::shared_ptr<Waiter>& waiter : waiters) {
    if (--waiter->awaited == 0) waiter->then();
  }
}

void Discovery::fetch(TermId iri, StepId step) const {
  setting_.links.add({iri, steps_[step].node, steps_[step].priority});
}

void Discovery::fetch_member(TermId iri, StepId step) const {
  setting_.links.add({iri, steps_[step].node, steps_[step].priority, may_prune_members_});
}

void Discovery::probe(TermId iri, StepId step) const {
  if (has_ended(iri)) return;
  setting_.links.add({.iri = iri, .node = steps_[step].node, .priority = steps_[step].priority, .is_probe = true});
}

void Discovery::after(const TermIds& iris, std::function<void()> then) {
  if (std::ranges::all_of(iris, [this](TermId iri) { return has_ended(iri); })) return then();
  const auto waiter = std::make_shared<Waiter>(Waiter{.then = std::move(then)});
  for (const TermId iri : iris) {
    if (has_ended(iri)) continue;
    ++waiter->awaited;
    waiters_[iri].push_back(waiter);
  }
}

void Discovery::fetch_all(const TermIds& iris, StepId step, std::function<void()> then) {
  for (const TermId iri : iris) fetch(iri, step);
  after(iris, std::move(then));
}

bool Discovery::is_in_pod(TermId iri) const {
  return has_met_a_pod() &&
         (is_webid(iri) || pod_origins_.contains(rdf::origin_of(text(iri))) || owner_of(iri) != rdf::no_term);
}

TermIds Discovery::webids_in(TermId document) const {
  TermIds found;
  for (auto [each, end] = webids_by_document_.equal_range(document_of(document)); each != end; ++each) {
    found.push_back(each->second);
  }
  return found;
}

TermId Discovery::owner_of(TermId iri) const {
  for (std::string_view path = document_of(iri); !path.empty(); path = container_above(path)) {
    if (const auto found = owners_.find(path); found != owners_.end()) return found->second;
  }
  return rdf::no_term;
}

const Discovery::Headers* Discovery::headers_of(TermId iri) const {
  const auto found = headers_.find(document_of(iri));
  return found == headers_.end() ? nullptr : &found->second;
}

bool Discovery::is_shown_in(TermId document, StepId step) const {
  return shown_.contains({document_of(document), step});
}

TermId Discovery::term(std::string_view iri) const {
  return setting_.environment.store.dictionary.intern(rdf::TermView::iri(iri));
}

std::string_view Discovery::document_of(TermId iri) const { return rdf::without_fragment(text(iri)); }

TermIds Discovery::objects(TermId subject, std::string_view predicate) const {
  TermIds found;
  triples().for_each({subject, term(predicate)}, [&](const rdf::Quad& triple) {
    if (setting_.environment.store.dictionary.is_iri(triple[2])) found.push_back(triple[2]);
  });
  return found;
}

}  // namespace wend::query::solid
