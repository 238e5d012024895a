#include "protocol/json.hpp"

#include "protocol/json_mapping.hpp"

namespace wend::protocol {
namespace {

template <class T>
std::string json_text(const T& record) {
  std::string out;
  append_json(out, record);
  return out;
}

}  // namespace

std::string to_json(const Stats& stats) { return json_text(stats); }
std::string to_json(const TraceEntry& entry) { return json_text(entry); }

std::string to_json(const planner::Explanation& plan, const Stats* stats) {
  std::string text = json_text(plan);
  if (stats == nullptr) return text;
  text.pop_back();
  append_member(text, "stats", *stats);
  return text + '}';
}

}  // namespace wend::protocol
