#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

namespace wend::web {

/// A connection to an SQLite file. The first error sticks: later statements do nothing until `recover` is called, so a
/// caller may run several and check once.
class Database {
 public:
  using Argument = std::variant<std::int64_t, std::string_view>;

  explicit Database(const std::string& file);
  ~Database();
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  /// Runs one statement to its end, and gives the first column of its last row. Texts are bound as blobs.
  std::optional<std::string> run(const std::string& sql, std::initializer_list<Argument> arguments = {});
  /// The same for a statement that gives a number; 0 if it gave none.
  std::int64_t number(const std::string& sql);

  /// SQLite's primary result code.
  [[nodiscard]] int error() const { return error_; }
  /// Rolls back an open transaction, and forgets the error.
  void recover();
  /// Whether its file was renamed or removed since it was opened.
  [[nodiscard]] bool has_moved() const;

 private:
  sqlite3* connection_ = nullptr;
  int error_;
  std::map<std::string, sqlite3_stmt*> statements_;
};

}  // namespace wend::web
