#pragma once

#include <cstdint>
#include <new>
#include <string>

/// Who holds the process's memory. The program's `operator new` marks each block with the account that its thread is
/// working for, so no container has to report its size, and a block is credited back whichever thread frees it.
namespace wend::memory {

/// Why work has to stop for want of memory.
enum class Shortage : std::uint8_t {
  none,
  budget,   ///< Its account holds more than its own limit.
  process,  ///< The process is near its limit, and no account holds more.
};

/// Thrown by an allocation that would take an account far past its limit. A plain `std::bad_alloc` means that the
/// process has no room.
struct OverBudget : std::bad_alloc {};

inline Shortage shortage_of(const std::bad_alloc& error) {
  return dynamic_cast<const OverBudget*>(&error) != nullptr ? Shortage::budget : Shortage::process;
}

/// The memory that one query holds in one place. Its owner asks `shortage` between pieces of work, and stops in good
/// order. Work that runs on regardless is ended by an exception from `operator new`.
class Account {
 public:
  /// Names an account to those who work for its query on other threads. Once the account has ended, they charge the
  /// process alone.
  enum class Id : std::uint32_t { none };

  explicit Account(std::uint64_t limit);
  ~Account();
  Account(const Account&) = delete;
  Account& operator=(const Account&) = delete;

  [[nodiscard]] Id id() const { return Id{tag_}; }
  [[nodiscard]] std::uint64_t used() const;
  [[nodiscard]] std::uint64_t limit() const;
  [[nodiscard]] Shortage shortage() const;
  /// Takes over the charge for a text that was allocated elsewhere.
  void adopt(const std::string& text) const;

 private:
  friend class Scope;
  std::uint32_t tag_;
};

/// Says for whom the thread allocates, until its end. Outside any scope, allocations are the process's own, and are not
/// refused while the system grants them. A fiber must not pause inside a scope that it has opened.
class Scope {
 public:
  /// For the process's own work.
  enum Shared : std::uint8_t {
    essential,  ///< As outside any scope.
    refusable,  ///< The caller can bear a `std::bad_alloc` for a large block that would break the process's limit.
  };

  explicit Scope(const Account& account) : Scope(account.tag_, true) {}
  /// Nothing is refused in it. The account's owner sees the charge, and stops the query.
  explicit Scope(Account::Id account) : Scope(static_cast<std::uint32_t>(account), false) {}
  explicit Scope(Shared kind) : Scope(0, kind == refusable) {}
  ~Scope();
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

 private:
  Scope(std::uint32_t tag, bool may_refuse);

  std::uint32_t outer_tag_;
  bool outer_may_refuse_;
};

/// Sets the most that the process may hold. 0 stands for `machine_memory()`, which also holds until this is called.
void set_limit(std::uint64_t bytes);
/// The same, where one query must not fail another. Stacks and the allocator reserve address space that they do not
/// fill, so under `ulimit` the default is half of that limit.
void set_shared_limit(std::uint64_t bytes);
std::uint64_t limit();
/// What the process holds: the blocks of all accounts, and whatever else is resident.
std::uint64_t used();
/// Whether new work of this size may be taken on.
bool has_room_for(std::uint64_t bytes);

/// Returns this thread's free pages to the system, if the process has asked for that since the last call. Threads that
/// allocate much call it between pieces of work. True if it had.
bool trim_if_asked();

}  // namespace wend::memory
