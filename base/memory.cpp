#include "base/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <limits>
#include <mutex>
#include <utility>

#include "base/machine.hpp"

/// Null unless the program is linked with mimalloc.
extern "C" [[gnu::weak]] void mi_collect(bool force);

namespace wend::memory {
namespace {

constexpr std::int64_t mebibyte = std::int64_t{1} << 20U;

// In hundredths of the process's limit. The rest is for code, stacks, and what grows before anyone has stopped.
constexpr std::int64_t worth_trimming = 10;
constexpr std::int64_t trim_at = 60;
constexpr std::int64_t stop_largest_at = 75;
constexpr std::int64_t refuse_accounts_at = 80;
constexpr std::int64_t refuse_shared_at = 90;
/// An account or a shared block that is no larger is never the one to give way.
constexpr std::int64_t harmless_bytes = 2 * mebibyte;
/// A thread adds to the shared counters only after so many bytes.
constexpr std::int64_t batch_bytes = std::int64_t{64} << 10U;
/// mimalloc 3 reuses a block this large, if another thread has freed it, only after its own thread has collected.
constexpr std::size_t large_block_bytes = mebibyte / 2;
constexpr std::uint64_t large_bytes_between_collections = 8 * mebibyte;
constexpr std::chrono::milliseconds sampling_interval{10};
constexpr std::uint64_t samples_between_trims = 10;

/// The last four bytes of each block: the index of its account, and above that a count of the index's uses. 0 for the
/// process's own.
using Tag = std::uint32_t;
constexpr Tag most_accounts = 1U << 16U;

struct Balance {
  std::atomic<Tag> tag;  ///< 0 while no account has this index.
  std::atomic<std::int64_t> used, limit;
  Tag uses, next_free;
};

/// What a thread has allocated and not added to the shared counters yet.
struct Meter {
  Tag tag;
  bool may_refuse;
  std::int64_t own, others;  ///< For the account `tag`, and for any other, whose balance is up to date.
  std::uint64_t trims, large_bytes_collected;
};

// All of these are ready before the first allocation, and last until after the last.
constinit thread_local Meter meter{};
constinit std::array<Balance, most_accounts> balances{};
constinit std::mutex indexes_mutex;
constinit Tag first_free_index = 0;
constinit std::atomic<Tag> last_index = 0;
constinit std::atomic<std::int64_t> heap_bytes = 0;
constinit std::atomic<std::int64_t> other_bytes = 0;  // Resident beside the blocks: of C libraries, or freed and kept.
constinit std::atomic<std::int64_t> process_limit = 0;
constinit std::atomic<std::chrono::steady_clock::rep> next_sample = 0;
constinit std::atomic<std::uint64_t> wasteful_samples = 0, trims_asked = 0, large_bytes_freed = 0;

/// Under `ulimit`, address space runs out before resident memory does. This much of it is held back, and given up when
/// an allocation fails that may not. While it is gone, the process counts as short of memory.
constexpr std::size_t reserve_bytes = 72 * mebibyte;
constinit std::atomic<void*> reserve = nullptr;
constinit std::atomic<bool> reserve_spent = false;

Balance& balance_of(Tag tag) { return balances[tag % most_accounts]; }

std::int64_t signed_bytes(std::uint64_t bytes) {
  return static_cast<std::int64_t>(std::min<std::uint64_t>(bytes, std::numeric_limits<std::int64_t>::max() / 128));
}

std::int64_t mark(std::int64_t hundredths) { return process_limit.load(std::memory_order_relaxed) * hundredths / 100; }

void add_to(Tag tag, std::int64_t bytes) {
  Balance& balance = balance_of(tag);
  if (tag == 0 || balance.tag.load(std::memory_order_relaxed) != tag) return;
  balance.used.fetch_add(bytes, std::memory_order_relaxed);
}

void flush_meter() {
  if (meter.own == 0 && meter.others == 0) return;
  add_to(meter.tag, meter.own);
  heap_bytes.fetch_add(std::exchange(meter.own, 0) + std::exchange(meter.others, 0), std::memory_order_relaxed);
}

void renew_reserve() {
  void* const fresh = mmap(nullptr, reserve_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (void* const old = fresh == MAP_FAILED ? nullptr : reserve.exchange(fresh)) munmap(old, reserve_bytes);
  reserve_spent = false;
}

bool spend_reserve() {
  void* const held = reserve.exchange(nullptr);
  if (held == nullptr) return false;
  munmap(held, reserve_bytes);
  reserve_spent = true;
  return true;
}

std::int64_t process_bytes() {
  const std::int64_t heap = heap_bytes.load(std::memory_order_relaxed);
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  auto due = next_sample.load(std::memory_order_relaxed);
  if (now.count() >= due && next_sample.compare_exchange_strong(due, (now + sampling_interval).count())) {
    other_bytes = std::max<std::int64_t>(0, signed_bytes(resident_memory()) - heap);
    const bool is_wasteful = other_bytes > mark(worth_trimming) && heap + other_bytes > mark(trim_at);
    if (is_wasteful && ++wasteful_samples % samples_between_trims == 1) ++trims_asked;
  }
  return heap + other_bytes.load(std::memory_order_relaxed);
}

/// Throws if the thread's scope may not have a further block of this size.
void check_allocation(std::int64_t size) {
  if (!meter.may_refuse || std::uncaught_exceptions() > 0) return;
  std::int64_t held = size;
  if (meter.tag != 0) {
    // A container that grows holds its old and its new block for a moment.
    const Balance& balance = balance_of(meter.tag);
    held += balance.used;
    if (held > 2 * balance.limit + 4 * harmless_bytes) throw OverBudget();
  }
  if (held <= harmless_bytes || process_limit == 0) return;
  if (process_bytes() + size > mark(meter.tag != 0 ? refuse_accounts_at : refuse_shared_at)) throw std::bad_alloc();
}

char* trailer_of(void* block, std::size_t usable) { return static_cast<char*>(block) + usable - sizeof(Tag); }

// These two are never inlined: a fiber must not keep the address of the meter of a thread that it has left.
[[gnu::noinline]] void* allocate(std::size_t size) {
  if (std::cmp_greater(size, batch_bytes - meter.own)) [[unlikely]] {
    if (size > std::numeric_limits<std::size_t>::max() / 2) throw std::bad_alloc();
    flush_meter();
    check_allocation(signed_bytes(size));
  }
  void* block = std::malloc(size + sizeof(Tag));
  if (block == nullptr && !meter.may_refuse && spend_reserve()) block = std::malloc(size + sizeof(Tag));
  if (block == nullptr) throw std::bad_alloc();
  const std::size_t usable = malloc_usable_size(block);
  std::memcpy(trailer_of(block, usable), &meter.tag, sizeof(Tag));
  meter.own += static_cast<std::int64_t>(usable);
  if (std::cmp_greater(usable, batch_bytes)) flush_meter();
  return block;
}

[[gnu::noinline]] void deallocate(void* block) noexcept {
  if (block == nullptr) return;
  const std::size_t usable = malloc_usable_size(block);
  Tag tag = 0;
  std::memcpy(&tag, trailer_of(block, usable), sizeof(Tag));
  std::free(block);
  if (usable >= large_block_bytes) large_bytes_freed.fetch_add(usable, std::memory_order_relaxed);
  const auto bytes = static_cast<std::int64_t>(usable);
  if (tag == meter.tag) {
    meter.own -= bytes;
  } else {
    add_to(tag, -bytes);
    meter.others -= bytes;
  }
  if (std::min(meter.own, meter.others) < -batch_bytes) flush_meter();
}

void* allocate_or_null(std::size_t size) noexcept {
  try {
    return allocate(size);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

Tag open_balance(std::uint64_t most) {
  if (process_limit == 0) set_limit(0);
  const std::scoped_lock lock(indexes_mutex);
  if (first_free_index == 0 && last_index + 1 == most_accounts) throw std::bad_alloc();
  const Tag index = first_free_index != 0 ? first_free_index : ++last_index;
  Balance& balance = balances[index];
  first_free_index = std::exchange(balance.next_free, 0);
  balance.used = 0;
  balance.limit = signed_bytes(most);
  return balance.tag = ++balance.uses * most_accounts + index;
}

}  // namespace

Account::Account(std::uint64_t limit) : tag_(open_balance(limit)) {}

Account::~Account() {
  if (reserve_spent) renew_reserve();
  const std::scoped_lock lock(indexes_mutex);
  Balance& balance = balance_of(tag_);
  balance.tag = 0;
  balance.used = 0;
  balance.next_free = std::exchange(first_free_index, tag_ % most_accounts);
}

std::uint64_t Account::used() const {
  flush_meter();
  return static_cast<std::uint64_t>(std::max<std::int64_t>(0, balance_of(tag_).used));
}

std::uint64_t Account::limit() const { return static_cast<std::uint64_t>(balance_of(tag_).limit); }

Shortage Account::shortage() const {
  const std::int64_t held = signed_bytes(used());
  if (held > balance_of(tag_).limit) return Shortage::budget;
  if (held <= harmless_bytes || (process_bytes() <= mark(stop_largest_at) && !reserve_spent)) return Shortage::none;
  const auto holds_more = [held](const Balance& other) { return other.used > held; };
  return std::any_of(balances.begin(), balances.begin() + last_index + 1, holds_more) ? Shortage::none
                                                                                      : Shortage::process;
}

void Account::adopt(const std::string& text) const {
  // Only a long text is sure to have a block of its own, which starts at its first character.
  if (std::cmp_less(text.capacity(), batch_bytes)) return;
  void* const block = const_cast<char*>(text.data());
  const std::size_t usable = malloc_usable_size(block);
  Tag before = 0;
  std::memcpy(&before, trailer_of(block, usable), sizeof(Tag));
  std::memcpy(trailer_of(block, usable), &tag_, sizeof(Tag));
  add_to(before, -static_cast<std::int64_t>(usable));
  add_to(tag_, static_cast<std::int64_t>(usable));
}

Scope::Scope(std::uint32_t tag, bool may_refuse) : outer_tag_(meter.tag), outer_may_refuse_(meter.may_refuse) {
  if (tag != meter.tag) flush_meter();
  meter.tag = tag;
  meter.may_refuse = may_refuse;
}

Scope::~Scope() {
  if (outer_tag_ != meter.tag) flush_meter();
  meter.tag = outer_tag_;
  meter.may_refuse = outer_may_refuse_;
}

void set_limit(std::uint64_t bytes) {
  process_limit = signed_bytes(bytes != 0 ? std::min(bytes, machine_memory()) : machine_memory());
  if (address_space_limit()) renew_reserve();
}

void set_shared_limit(std::uint64_t bytes) { set_limit(bytes != 0 ? bytes : address_space_limit().value_or(0) / 2); }

std::uint64_t limit() {
  if (process_limit == 0) set_limit(0);
  return static_cast<std::uint64_t>(process_limit);
}

std::uint64_t used() {
  flush_meter();
  return static_cast<std::uint64_t>(std::max<std::int64_t>(0, process_bytes()));
}

bool has_room_for(std::uint64_t bytes) { return used() + bytes <= limit() / 100 * refuse_shared_at; }

bool trim_if_asked() {
  const std::uint64_t freed = large_bytes_freed.load(std::memory_order_relaxed);
  if (freed - meter.large_bytes_collected >= large_bytes_between_collections && mi_collect != nullptr) {
    meter.large_bytes_collected = freed;
    mi_collect(false);
  }
  const std::uint64_t asked = trims_asked.load(std::memory_order_relaxed);
  if (std::exchange(meter.trims, asked) == asked) return false;
  flush_meter();
  if (mi_collect != nullptr) mi_collect(true);
  return true;
}

}  // namespace wend::memory

// The forms for over-aligned types are left to the library, and are not counted.
void* operator new(std::size_t size) { return wend::memory::allocate(size); }
void* operator new[](std::size_t size) { return wend::memory::allocate(size); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return wend::memory::allocate_or_null(size);
}
void* operator new[](std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return wend::memory::allocate_or_null(size);
}
void operator delete(void* block) noexcept { wend::memory::deallocate(block); }
void operator delete[](void* block) noexcept { wend::memory::deallocate(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { wend::memory::deallocate(block); }
void operator delete[](void* block, std::size_t /*size*/) noexcept { wend::memory::deallocate(block); }
void operator delete(void* block, const std::nothrow_t& /*tag*/) noexcept { wend::memory::deallocate(block); }
void operator delete[](void* block, const std::nothrow_t& /*tag*/) noexcept { wend::memory::deallocate(block); }
