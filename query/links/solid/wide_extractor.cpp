#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/checkpoint.hpp"
#include "query/links/solid/rules.hpp"
#include "query/links/solid/vocabulary.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query::solid {
namespace {

/// The profiles that one wide search asks for.
constexpr std::size_t max_people = 10'000;

/// `--discover wide`: reads other people's profiles, and then opens their pods for the classes that the query needs.
///
/// People are found by `foaf:knows`, by IRIs that look like WebIDs, and beside a known pod, where the server lists its
/// pods.
class WideExtractor final : public LinkExtractor {
 public:
  explicit WideExtractor(const Rules& rules) : rules_(rules) {}

  using LinkExtractor::extract;
  void name_triples(rdf::PackedTerms& patterns) const override {
    rdf::add_pattern(patterns, rdf::TermView::iri(knows));
  }

  void stepped_backward(StepId step, TermId object, LinkSink& /*links*/) override {
    if (object == rdf::no_term && discovery_.step(step).predicate == rdf::no_term) return;
    steps_.insert(step);
  }

  bool resume_deferred(LinkSink& /*links*/) override {
    if (steps_.empty() || !discovery_.has_met_a_pod()) return false;
    return find_people() || open_pods();
  }

 private:
  /// One round of the search for profiles. False if it has found no new way.
  bool find_people() {
    const std::size_t before = asked_.size() + listed_.size();
    for (const TermId webid : std::set(discovery_.webids())) {
      if (listed_.insert(webid).second) list_neighbours(webid);
    }
    const TermId knows_id = discovery_.term(knows);
    for (; triples_seen_ < discovery_.triples().size(); ++triples_seen_) {
      checkpoint();
      const rdf::Quad triple = discovery_.triples()[triples_seen_];
      if (!discovery_.setting().environment.store.dictionary.is_iri(triple[2])) continue;
      if (looks_like_webid(discovery_.text(triple[2])) || (triple[1] == knows_id && discovery_.is_webid(triple[0]))) {
        ask_for_profile(triple[2], [] {});
      }
    }
    return asked_.size() + listed_.size() != before;
  }

  static bool looks_like_webid(std::string_view iri) { return iri.ends_with("#me") || iri.ends_with("#i"); }

  void ask_for_profile(TermId webid, std::function<void()> then) {
    if (!asked_.contains(webid) && asked_.size() >= max_people) {
      if (std::exchange(is_full_, true)) return;
      discovery_.setting().environment.stats.warn(
          "", fmt::format("the wide search has met more people than the limit of {}", max_people));
      return;
    }
    if (asked_.insert(webid).second) discovery_.probe(webid, any_step());
    discovery_.after({webid}, std::move(then));
  }

  /// The pods of one server lie side by side, each with its profile at the same place.
  void list_neighbours(TermId webid) {
    rules_.storages.find(webid, any_step(), [this, webid](const TermIds& roots) {
      for (const TermId root : roots) {
        const std::string_view above = container_above(discovery_.text(root));
        if (above.empty() || !listed_.insert(discovery_.term(above)).second) continue;
        const std::string_view iri = discovery_.text(webid);
        const std::string_view path =
            iri.starts_with(discovery_.text(root)) ? iri.substr(discovery_.text(root).size()) : usual_webid;
        const TermId listing = discovery_.term(above);
        discovery_.probe(listing, any_step());
        discovery_.after({listing}, [this, listing, path] {
          for (const TermId member : discovery_.objects(listing, contains)) try_pod(member, path);
        });
      }
    });
  }

  void try_pod(TermId container, std::string_view profile_path) {
    if (!discovery_.text(container).ends_with('/') || discovery_.owner_of(container) != rdf::no_term) return;
    const TermId webid = discovery_.term(std::string(discovery_.text(container)).append(profile_path));
    ask_for_profile(webid, [this, container, webid] {
      if (discovery_.is_webid(webid)) return;
      discovery_.probe(container, any_step());
      discovery_.after({container}, [this, container] {
        const Discovery::Headers* headers = discovery_.headers_of(container);
        if (headers != nullptr && headers->is_storage) ownerless_.push_back(container);
      });
    });
  }

  /// False if every pod that is known has been searched for every step.
  bool open_pods() {
    const std::size_t before = searched_.size();
    for (const StepId step : steps_) {
      const bool is_shown = discovery_.is_shown_in_any_profile(step);
      if (is_shown && discovery_.step(step).shape.classes.empty()) continue;
      for (const TermId root : ownerless_) {
        if (searched_.emplace(root, step).second && !is_shown) rules_.containers.walk(root, step);
      }
      for (const TermId webid : discovery_.webids()) {
        checkpoint();
        if (!searched_.emplace(webid, step).second) continue;
        using Result = TypeIndexExtractor::Result;
        rules_.type_indexes.search({.webid = webid, .step = step, .takes_any_class = true}, [=, this](Result result) {
          if (result == Result::no_index && !is_shown) rules_.walk_storage(webid, step);
        });
      }
    }
    return searched_.size() != before;
  }

  [[nodiscard]] StepId any_step() const { return *steps_.begin(); }

  Rules rules_;
  Discovery& discovery_ = rules_.discovery;
  std::set<StepId> steps_;   ///< Those that some row has reached.
  std::set<TermId> asked_;   ///< WebIDs, and guesses at them.
  std::set<TermId> listed_;  ///< WebIDs whose neighbours are sought, and the containers that list those.
  TermIds ownerless_;        ///< Storages without a profile.
  std::set<std::pair<TermId, StepId>> searched_;
  rdf::Position triples_seen_ = 0;
  bool is_full_ = false;
};

}  // namespace

std::unique_ptr<LinkExtractor> make_wide_extractor(const Rules& rules) {
  return std::make_unique<WideExtractor>(rules);
}

}  // namespace wend::query::solid
