#include "web/cache/disk_cache.hpp"

#include <algorithm>
#include <filesystem>
#include <thread>

#include "web/cache/sqlite.hpp"
#include "web/limits.hpp"

namespace wend::web {
namespace {

/// Covers the tables here and `CacheEntry::encode`.
constexpr std::int64_t cache_format = 1;
constexpr std::int64_t page_bytes = 4096;

std::int64_t use_stamp() {
  return std::chrono::floor<std::chrono::microseconds>(std::chrono::system_clock::now()).time_since_epoch().count();
}

/// With a write-ahead log, readers never wait, and a kill at any moment loses at most the last entries.
void use_write_ahead_log(Database& database, std::uint64_t capacity) {
  // SQLite does not wait for this lock by itself, and processes that start together all want it.
  for (const Instant deadline = Clock::now() + limits::cache_lock_wait;; database.recover()) {
    database.run("PRAGMA auto_vacuum = FULL");
    database.run("PRAGMA journal_mode = WAL");
    if (database.error() != SQLITE_BUSY || Clock::now() > deadline) break;
    std::this_thread::sleep_for(std::chrono::milliseconds{5});
  }
  const auto log_pages = std::clamp<std::int64_t>(static_cast<std::int64_t>(capacity / 8 / page_bytes), 8, 4096);
  database.run("PRAGMA synchronous = NORMAL");
  database.run("PRAGMA wal_autocheckpoint = " + std::to_string(log_pages));
  database.run("PRAGMA journal_size_limit = " + std::to_string(log_pages * page_bytes));
}

/// The time of use has a table of its own, or noting it would rewrite the body.
void create_cache_tables(Database& database) {
  database.run("BEGIN IMMEDIATE");
  database.run("CREATE TABLE IF NOT EXISTS entries (key BLOB PRIMARY KEY, entry BLOB NOT NULL)");
  database.run("CREATE TABLE IF NOT EXISTS uses (key BLOB PRIMARY KEY, used INTEGER NOT NULL) WITHOUT ROWID");
  database.run("CREATE INDEX IF NOT EXISTS uses_by_time ON uses (used)");
  database.run("PRAGMA user_version = " + std::to_string(cache_format));
  database.run("COMMIT");
}

void delete_entry(Database& database, std::string_view key) {
  database.run("DELETE FROM entries WHERE key = ?", {key});
  database.run("DELETE FROM uses WHERE key = ?", {key});
}

}  // namespace

DiskCache::DiskCache(const std::string& folder, std::uint64_t capacity, std::function<void(std::string)> warn)
    : file_(std::filesystem::absolute(folder) / "http-cache.sqlite"), capacity_(capacity), warn_(std::move(warn)) {}

DiskCache::~DiskCache() = default;

std::optional<CacheEntry> DiskCache::find(std::string_view key) {
  if (!ready()) return std::nullopt;
  const auto bytes = database_->run("SELECT entry FROM entries WHERE key = ?", {key});
  auto entry = bytes ? CacheEntry::decode(key, *bytes) : std::nullopt;
  if (bytes && !entry) {
    set_aside("is damaged (an entry fails its checksum)");
    return std::nullopt;
  }
  if (entry) database_->run("UPDATE uses SET used = ? WHERE key = ?", {use_stamp(), key});
  check();
  return entry;
}

void DiskCache::put(std::string_view key, const CacheEntry& entry) {
  if (!ready()) return;
  const std::string bytes = entry.encode(key);
  database_->run("BEGIN IMMEDIATE");
  database_->run("REPLACE INTO entries VALUES (?, ?)", {key, bytes});
  database_->run("REPLACE INTO uses VALUES (?, ?)", {key, use_stamp()});
  evict();
  database_->run("COMMIT");
  check();
}

void DiskCache::erase(std::string_view key) {
  if (!ready()) return;
  database_->run("BEGIN IMMEDIATE");
  delete_entry(*database_, key);
  database_->run("COMMIT");
  check();
}

bool DiskCache::ready() {
  // The second time replaces a file that the first set aside.
  for (int attempt = 0; attempt < 2 && !database_ && Clock::now() >= unusable_until_; ++attempt) open();
  return database_ != nullptr;
}

void DiskCache::open() {
  database_ = std::make_unique<Database>(file_);
  const std::int64_t format = database_->number("PRAGMA user_version");
  if (format != 0 && format != cache_format) {
    set_aside("is in format " + std::to_string(format) + ", and this wend reads format " +
              std::to_string(cache_format));
    return;
  }
  use_write_ahead_log(*database_, capacity_);
  if (format == 0) create_cache_tables(*database_);
  check();
}

void DiskCache::evict() {
  const auto pages_in_use = [this] {
    return database_->number("PRAGMA page_count") - database_->number("PRAGMA freelist_count");
  };
  while (pages_in_use() > static_cast<std::int64_t>(capacity_ / page_bytes)) {
    const auto oldest = database_->run("SELECT key FROM uses ORDER BY used LIMIT 1");
    if (!oldest) return;
    delete_entry(*database_, *oldest);
    // In a damaged file the index may name a row that cannot be deleted.
    if (database_->number("SELECT changes()") == 0) return;
  }
}

void DiskCache::check() {
  const int error = database_->error();
  if (error == SQLITE_OK) return;
  if (error == SQLITE_CORRUPT || error == SQLITE_NOTADB || error == SQLITE_ERROR || error == SQLITE_CONSTRAINT) {
    set_aside(std::string("is damaged (") + sqlite3_errstr(error) + ")");
    return;
  }
  database_.reset();
  unusable_until_ = Clock::now() + limits::tidy_interval;
  warn_("the cache " + file_ + " cannot be used for now: " + sqlite3_errstr(error));
}

void DiskCache::set_aside(const std::string& why) {
  std::error_code error;
  const std::string aside = file_ + ".damaged";
  // If it has moved, another process found the fault first, and the name now belongs to a sound file.
  if (!database_->has_moved()) {
    for (const char* suffix : {"-wal", "-shm"}) std::filesystem::remove(file_ + suffix, error);
    std::filesystem::rename(file_, aside, error);
  }
  database_.reset();
  if (error) unusable_until_ = Clock::now() + limits::tidy_interval;
  warn_("the cache " + file_ + " " + why +
        (error ? ", and cannot be set aside: " + error.message() : "; it is set aside as " + aside));
}

}  // namespace wend::web
