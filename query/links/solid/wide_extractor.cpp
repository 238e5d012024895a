#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/checkpoint.hpp"
#include "query/links/solid/people.hpp"
#include "query/links/solid/vocabulary.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query::solid {
namespace {

/// A search gives up after this many documents in which the step's predicate never leads out of their own pod.
constexpr std::size_t max_fruitless_documents = 500;
constexpr std::size_t pods_in_a_round = 16;

/// `--discover wide`: reads other people's profiles, and then opens their pods for the classes that the query needs.
///
/// Another pod can add a match only by a link that leaves it. Some links, such as that to an author, never do, so pods
/// are opened a few at a time until one shows such a link.
class WideExtractor final : public LinkExtractor {
 public:
  explicit WideExtractor(const Rules& rules) : rules_(rules) {}

  using LinkExtractor::extract;
  void name_triples(rdf::PackedTerms& patterns) const override {
    rdf::add_pattern(patterns, rdf::any_iri_in(knows));
    for (StepId id = 0; id < discovery_.setting().outline.backward_steps.size(); ++id) {
      const TermId predicate = discovery_.step(id).predicate;
      if (predicate != rdf::no_term) rdf::add_pattern(patterns, rdf::TermView::iri(discovery_.text(predicate)));
    }
  }

  void stepped_backward(StepId step, TermId object, LinkSink& /*links*/) override {
    if (object == rdf::no_term && discovery_.step(step).predicate == rdf::no_term) return;
    for (const bool is_indexed : {true, false}) searches_.try_emplace({step, is_indexed});
  }

  void extract(const DocumentView& document, LinkSink& /*links*/) override {
    const TermId owner = searches_.empty() ? rdf::no_term : discovery_.owner_of(document.lookup.iri);
    if (owner == rdf::no_term) return;
    for (auto& [key, search] : searches_) {
      if (search.is_fruitful || !search.opened.contains(owner)) continue;
      ++search.documents;
      search.is_fruitful = leaves_the_pod(document, owner, discovery_.step(key.first).predicate);
    }
  }

  bool resume_deferred(LinkSink& /*links*/) override {
    if (searches_.empty() || !discovery_.has_met_a_pod()) return false;
    if (people_.find_more(searches_.begin()->first.first)) return true;
    bool has_opened = false;
    for (auto& [key, search] : searches_) has_opened = open_pods(key.first, key.second, search) || has_opened;
    return has_opened;
  }

 private:
  /// For one step, among the pods with a type index or among those without, which cost more and yield less.
  struct Search {
    std::size_t next = 0;  ///< Among the owners.
    std::set<TermId> opened;
    std::size_t documents = 0;
    bool is_fruitful = false, has_given_up = false;
  };

  [[nodiscard]] bool leaves_the_pod(const DocumentView& document, TermId owner, TermId predicate) const {
    for (rdf::PackedTerms::Reader reader(document.triples); !reader.done(); checkpoint()) {
      reader.next();
      const bool fits = reader.next().value == discovery_.text(predicate) || predicate == rdf::no_term;
      const rdf::TermView object = reader.next();
      if (!fits || object.is_blank()) continue;
      if (!object.is_iri()) return true;
      const TermId target = discovery_.term(object.value);
      if (target != owner && discovery_.owner_of(target) != owner) return true;
    }
    return false;
  }

  /// False if there is no further pod to open.
  bool open_pods(StepId step, bool is_indexed, Search& search) {
    const bool is_shown = discovery_.is_shown_in_any_profile(step);
    if (is_shown && (!is_indexed || discovery_.step(step).shape.classes.empty())) return false;
    std::size_t count = 0;
    for (; search.next < people_.owners().size() && (search.is_fruitful || count < pods_in_a_round); ++search.next) {
      checkpoint();
      const TermId owner = people_.owners()[search.next];
      if (discovery_.objects(owner, public_type_index).empty() == is_indexed) continue;
      if (!search.is_fruitful && search.documents >= max_fruitless_documents) {
        if (!std::exchange(search.has_given_up, true)) report_giving_up(step, search);
        break;
      }
      ++count;
      search.opened.insert(owner);
      using Result = TypeIndexExtractor::Result;
      rules_.type_indexes.search({.webid = owner, .step = step}, [this, owner, step, is_shown](Result result) {
        if (result == Result::no_index && !is_shown) rules_.walk_storage(owner, step);
      });
    }
    return count > 0;
  }

  void report_giving_up(StepId step, const Search& search) const {
    discovery_.setting().environment.stats.warn(
        "",
        fmt::format("the wide search for {} left some pods unopened: in {} documents of {} pods, no such link led out "
                    "of its own pod",
                    discovery_.pattern_of(step), search.documents, search.opened.size()),
        true);
  }

  Rules rules_;
  Discovery& discovery_ = rules_.discovery;
  People people_{rules_};
  std::map<std::pair<StepId, bool>, Search> searches_;  ///< Of the steps that some row has reached.
};

}  // namespace

std::unique_ptr<LinkExtractor> make_wide_extractor(const Rules& rules) {
  return std::make_unique<WideExtractor>(rules);
}

}  // namespace wend::query::solid
