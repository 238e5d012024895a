#include "query/links/solid/people.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/checkpoint.hpp"
#include "query/links/solid/vocabulary.hpp"

namespace wend::query::solid {
namespace {

bool looks_like_webid(std::string_view iri) { return iri.ends_with("#me") || iri.ends_with("#i"); }

}  // namespace

bool People::find_more(StepId step) {
  step_ = step;
  TermIds found = std::exchange(ownerless_, {});
  found.insert(found.end(), discovery_.webids().begin(), discovery_.webids().end());
  std::erase_if(found, [this](TermId owner) { return !known_.insert(owner).second; });
  // The order of ids depends on timing, and that of the text does not.
  std::ranges::sort(found, {}, [this](TermId owner) { return discovery_.text(owner); });
  for (const TermId owner : found) {
    owners_.push_back(owner);
    list_neighbours(owner);
  }

  const std::size_t asked_before = asked_.size();
  const TermId knows_id = discovery_.term(knows);
  for (; triples_seen_ < discovery_.triples().size(); ++triples_seen_) {
    checkpoint();
    const rdf::Quad triple = discovery_.triples()[triples_seen_];
    if (!discovery_.setting().environment.store.dictionary.is_iri(triple[2])) continue;
    if (looks_like_webid(discovery_.text(triple[2])) || (triple[1] == knows_id && discovery_.is_webid(triple[0]))) {
      ask_for_profile(triple[2], [] {});
    }
  }
  return !found.empty() || asked_.size() != asked_before;
}

void People::ask_for_profile(TermId webid, std::function<void()> then) {
  if (!asked_.contains(webid) && asked_.size() >= max_profiles) {
    if (std::exchange(is_full_, true)) return;
    const std::string message = fmt::format("the wide search has met more people than the limit of {}", max_profiles);
    return discovery_.setting().environment.stats.warn("", message, true);
  }
  if (asked_.insert(webid).second) discovery_.probe(webid, step_);
  discovery_.after({webid}, std::move(then));
}

/// The pods of one server lie side by side, each with its profile at the same place.
void People::list_neighbours(TermId webid) {
  storages_.find(webid, step_, [this, webid](const TermIds& roots) {
    for (const TermId root : roots) {
      discovery_.set_owner(root, webid);
      const std::string_view above = container_above(discovery_.text(root));
      if (above.empty() || !listed_.insert(discovery_.term(above)).second) continue;
      const std::string_view iri = discovery_.text(webid);
      const bool is_inside = webid != root && iri.starts_with(discovery_.text(root));
      const std::string_view path = is_inside ? iri.substr(discovery_.text(root).size()) : usual_webid;
      const TermId listing = discovery_.term(above);
      discovery_.probe(listing, step_);
      discovery_.after({listing}, [this, listing, path] {
        for (const TermId member : discovery_.objects(listing, contains)) try_pod(member, path);
      });
    }
  });
}

void People::try_pod(TermId container, std::string_view profile_path) {
  const std::string_view iri = discovery_.text(container);
  const bool is_known = discovery_.text(discovery_.owner_of(container)).starts_with(iri);
  if (!iri.ends_with('/') || is_known) return;
  const TermId webid = discovery_.term(std::string(iri).append(profile_path));
  ask_for_profile(webid, [this, container, webid] {
    if (discovery_.is_webid(webid)) return;
    discovery_.probe(container, step_);
    discovery_.after({container}, [this, container] {
      const Discovery::Headers* headers = discovery_.headers_of(container);
      if (headers != nullptr && headers->is_storage) ownerless_.push_back(container);
    });
  });
}

}  // namespace wend::query::solid
