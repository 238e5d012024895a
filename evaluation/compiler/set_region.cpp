#include "evaluation/compiler/set_region.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "evaluation/operators/dedup.hpp"
#include "evaluation/operators/memo.hpp"

namespace wend::evaluation {
namespace {

/// How a slot is used after some point.
struct LaterUses {
  std::optional<unsigned> scope;  ///< If all are inequalities in one scope.
  std::uint32_t count = 0;
};

/// What is needed of the rows at a site.
struct Needs {
  Dedup::Key key;
  std::size_t dead_slots = 0;  ///< Of those that vary.
  bool reads_written = false;
};

Needs needs_at(const SetRegion::Site& site, const std::map<Slot, LaterUses>& live) {
  Needs needs;
  for (const Slot slot : site.varying) {
    const auto uses = live.find(slot);
    if (uses == live.end()) {
      ++needs.dead_slots;
    } else if (uses->second.scope == site.scope) {
      needs.key = {.unequal = slot, .inequalities = uses->second.count};
    }
  }
  for (const auto& [slot, uses] : live) {
    if (slot < site.width && slot != needs.key.unequal) needs.key.slots.push_back(slot);
  }
  needs.reads_written = std::ranges::any_of(site.written, [&](Slot slot) { return live.contains(slot); });
  return needs;
}

}  // namespace

std::size_t SetRegion::add(Site site) {
  sites_.push_back(std::move(site));
  return sites_.size() - 1;
}

void SetRegion::configure_for_lookups(const Liveness& liveness) const {
  const auto useless = std::ranges::find(sites_, liveness.requests(), &Site::requests);
  std::for_each(useless, sites_.end(), [](const Site& site) { site.dedup->drop_all(); });
  configure(liveness, liveness.last_request(), static_cast<std::size_t>(useless - sites_.begin()));
}

void SetRegion::configure(const Liveness& liveness, Liveness::Point end, std::size_t count) const {
  std::vector<Needs> needs(count);
  std::map<Slot, LaterUses> live;
  for (std::size_t i = count; i-- > 0;) {
    while (end > sites_[i].point) {
      const auto [slot, scope] = liveness.use_at(--end);
      LaterUses& uses = live.try_emplace(slot, LaterUses{scope}).first->second;
      if (uses.scope != scope) uses.scope.reset();
      ++uses.count;
    }
    checkpoint(live.size());
    needs[i] = needs_at(sites_[i], live);
  }

  const Needs all;
  for (std::size_t i = 0; i < count; ++i) {
    const Site& site = sites_[i];
    const Needs& here = needs[i];
    const Needs& before = site.previous ? needs[*site.previous] : all;
    const bool is_semi_join = site.ended != nullptr && !here.reads_written;
    const bool needs_less =
        here.dead_slots > before.dead_slots || (here.key.unequal != 0 && here.key.unequal != before.key.unequal);
    if (is_semi_join) {
      site.ended->make_semi_join();
      site.dedup->end_each_run();
    } else if (needs_less && !site.is_last) {
      site.dedup->compare_by(here.key);
      continue;
    }
    if (site.memo != nullptr) site.memo->remember_nothing();
  }
}

}  // namespace wend::evaluation
