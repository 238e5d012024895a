#include "web/cache/sqlite.hpp"

#include <cstdlib>

#include "web/limits.hpp"

namespace wend::web {

Database::Database(const std::string& file)
    : error_(sqlite3_open_v2(file.c_str(), &connection_, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr)) {
  sqlite3_busy_timeout(connection_, static_cast<int>(limits::cache_lock_wait.count()));
}

Database::~Database() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(connection_);
}

std::optional<std::string> Database::run(const std::string& sql, std::initializer_list<Argument> arguments) {
  if (error_ != SQLITE_OK) return std::nullopt;
  sqlite3_stmt*& statement = statements_[sql];
  if (statement == nullptr) error_ = sqlite3_prepare_v2(connection_, sql.c_str(), -1, &statement, nullptr);
  if (error_ != SQLITE_OK) return std::nullopt;

  int position = 0;
  for (const Argument& argument : arguments) {
    if (const auto* bytes = std::get_if<std::string_view>(&argument)) {
      sqlite3_bind_blob64(statement, ++position, bytes->data(), bytes->size(), SQLITE_STATIC);
    } else {
      sqlite3_bind_int64(statement, ++position, std::get<std::int64_t>(argument));
    }
  }
  std::optional<std::string> value;
  while (sqlite3_step(statement) == SQLITE_ROW) {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, 0));
    value.emplace(bytes, bytes + sqlite3_column_bytes(statement, 0));
  }
  error_ = sqlite3_reset(statement);
  return error_ == SQLITE_OK ? std::move(value) : std::nullopt;
}

std::int64_t Database::number(const std::string& sql) {
  return std::strtoll(run(sql).value_or("").c_str(), nullptr, 10);
}

void Database::recover() {
  error_ = SQLITE_OK;
  if (sqlite3_get_autocommit(connection_) == 0) sqlite3_exec(connection_, "ROLLBACK", nullptr, nullptr, nullptr);
}

bool Database::has_moved() const {
  int moved = 0;
  sqlite3_file_control(connection_, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

}  // namespace wend::web
