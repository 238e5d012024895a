#include "query/memory/fact_store.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>
#include <sstream>
#include <string_view>

namespace wend::query {
namespace {

constexpr std::string_view memory_header = "wend pruning memory 1";
/// A daemon writes its file no more often than this, and when it stops.
constexpr std::chrono::seconds between_saves{10};

std::int64_t seconds_since_1970(FactStore::Clock::time_point time) {
  return std::chrono::duration_cast<std::chrono::seconds>(time.time_since_epoch()).count();
}

std::string line_checksum(std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return std::to_string(crc.checksum());
}

bool fits_on_a_line(const heuristics::Fact& fact) {
  const std::string text = fact.key + fact.text;
  return text.size() <= FactStore::longest_fact && text.find_first_of("\t\n") == std::string::npos;
}

}  // namespace

FactStore::FactStore(const std::string& folder) {
  if (folder.empty()) return;
  file_ = std::filesystem::path(folder) / file_name;
  load();
}

FactStore::~FactStore() {
  try {
    if (has_unsaved_) save();
  } catch (const std::exception&) {
    has_unsaved_ = false;  // The latest facts are lost, which harms no query.
  }
}

std::optional<heuristics::Fact> FactStore::find(const std::string& key, Clock::time_point now) const {
  const std::lock_guard lock(mutex_);
  const auto entry = entries_.find(key);
  if (entry == entries_.end()) return std::nullopt;
  // A fact dated in the future is ignored like an old one, with a day's leeway for clocks that differ.
  const std::int64_t learned_at = entry->second.learned_at;
  const bool is_fresh =
      learned_at >= seconds_since_1970(now - lifetime) && learned_at <= seconds_since_1970(now + std::chrono::days(1));
  return is_fresh ? std::optional(entry->second.fact) : std::nullopt;
}

void FactStore::add(std::vector<heuristics::Fact> facts, Clock::time_point now) {
  if (facts.empty()) return;
  const std::lock_guard lock(mutex_);
  for (heuristics::Fact& fact : facts) {
    if (!fits_on_a_line(fact)) continue;
    Entry& entry = entries_[fact.key];
    entry = {std::move(fact), seconds_since_1970(now)};
  }
  trim();
  has_unsaved_ = !file_.empty();
  if (!has_unsaved_ || (saved_at_ && now >= *saved_at_ && now < *saved_at_ + between_saves)) return;
  saved_at_ = now;
  save();
}

void FactStore::load() {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file_, error);
  if (error || size > 2 * most_facts * longest_fact) return;
  std::ifstream in(file_, std::ios::binary);
  std::string line;
  if (!std::getline(in, line) || line != memory_header) return;
  while (std::getline(in, line)) {
    const std::size_t tab = line.find('\t');
    if (tab == std::string::npos || line.substr(0, tab) != line_checksum(std::string_view(line).substr(tab + 1)))
      continue;
    std::istringstream fields(line.substr(tab + 1));
    Entry entry;
    fields >> entry.learned_at >> entry.fact.trials >> entry.fact.hits;
    if (!std::getline(fields.ignore(), entry.fact.key, '\t')) continue;
    std::getline(fields, entry.fact.text);
    if (fits_on_a_line(entry.fact)) keep(std::move(entry));
  }
  trim();
}

void FactStore::keep(Entry entry) {
  const auto [place, is_new] = entries_.try_emplace(entry.fact.key, entry);
  if (!is_new && place->second.learned_at < entry.learned_at) place->second = std::move(entry);
}

void FactStore::trim() {
  if (entries_.size() <= most_facts) return;
  std::vector<std::pair<std::int64_t, std::string>> ages;
  ages.reserve(entries_.size());
  for (const auto& [key, entry] : entries_) ages.emplace_back(entry.learned_at, key);
  std::ranges::sort(ages);
  ages.resize(ages.size() - most_facts);
  for (const auto& [learned_at, key] : ages) entries_.erase(key);
}

void FactStore::save() {
  has_unsaved_ = false;
  load();  // Another process may have added to it.
  std::string text = std::string(memory_header) + '\n';
  for (const auto& [key, entry] : entries_) {
    std::ostringstream fields;
    fields << entry.learned_at << '\t' << entry.fact.trials << '\t' << entry.fact.hits << '\t' << key << '\t'
           << entry.fact.text;
    text += line_checksum(fields.str()) + '\t' + fields.str() + '\n';
  }
  // The file is replaced whole, so that no reader sees half of it. Like the cache, it is for its owner alone.
  std::string draft = file_.string() + ".XXXXXX";
  const int descriptor = ::mkostemp(draft.data(), O_CLOEXEC);
  if (descriptor < 0) return;
  const bool is_written = ::write(descriptor, text.data(), text.size()) == static_cast<ssize_t>(text.size());
  std::error_code error;
  if (::close(descriptor) == 0 && is_written) std::filesystem::rename(draft, file_, error);
  std::filesystem::remove(draft, error);
}

}  // namespace wend::query
