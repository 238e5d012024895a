#include "protocol/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

namespace wend::protocol {

void Stats::add_cause(Cause cause, bool falsifies) {
  const CauseTraits traits = traits_of(cause);
  complete = false;
  if (std::ranges::count(incomplete_because, traits.phrase) == 0) incomplete_because.emplace_back(traits.phrase);
  note_cause(cause, falsifies);
}

void Stats::note_cause(Cause cause, bool falsifies) {
  const std::string_view name = boost::describe::enum_to_string(cause, "");
  if (std::ranges::count(causes, name, &CauseReport::name) > 0) return;
  causes.push_back({std::string(name), falsifies || traits_of(cause).falsifies});
}

Finished Finished::refusal(Ending ending, std::string message) {
  Finished finished{.ending = ending, .stats = {.complete = false, .incomplete_because = {message}}};
  finished.message = std::move(message);
  finished.stats.estimated_recall = 0;
  finished.stats.note_cause(Cause::failed);
  return finished;
}

std::string Finished::caveat() const {
  if (stats.complete) return "";
  return stats.incomplete_because.empty() ? message : fmt::to_string(fmt::join(stats.incomplete_because, "; "));
}

}  // namespace wend::protocol
