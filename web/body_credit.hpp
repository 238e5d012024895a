#pragma once

#include <cstdint>
#include <list>
#include <unordered_map>
#include <vector>

#include "web/fetcher.hpp"

namespace wend::web {

/// Flow control for bodies. An owner's bytes count from when they arrive until it has consumed them, and its transfers
/// wait while they fill its room. One of them may then overdraw, so that a document larger than the room still comes.
class BodyCredit {
 public:
  /// One transfer's claim on its owner's room.
  struct Claim {
    Owner owner = 0;
    std::uint64_t room = 0;      ///< As in `Policy::body_room`.
    std::uint64_t max_size = 0;  ///< What the body may grow to.
    std::uint64_t bytes = 0;
    bool needs_overdraft = false;  ///< It cannot bear to wait a second time.
  };

  /// `pool` is shared equally by the owners, and the overdrafts together may come to as much again.
  explicit BodyCredit(std::uint64_t pool) : pool_(pool) {}

  void open(Claim& claim);
  /// If not, the claim waits until `take_woken` gives it.
  bool may_grow(Claim& claim);
  void resize(Claim& claim, std::uint64_t bytes);
  void close(Claim& claim);
  /// The body of a claim that was closed must be held by then.
  std::vector<Claim*> take_woken();
  /// Whether `take_woken` may have something.
  [[nodiscard]] bool has_news() const { return has_news_ && !queue_.empty(); }

  /// Counts a whole body until it is consumed.
  void hold(Owner owner, std::uint64_t bytes);
  void consumed(Owner owner, std::uint64_t bytes);
  /// Whether whole bodies alone fill the owner's room.
  [[nodiscard]] bool is_full(Owner owner, std::uint64_t room) const;

 private:
  struct Holder {
    std::uint64_t partial = 0, whole = 0;
    std::size_t claims = 0;
    std::vector<Claim*> waiting;
    Claim* overdrawing = nullptr;
    std::uint64_t overdraft = 0;  ///< Lasts until the body that needed it is consumed.
  };
  using Holders = std::unordered_map<Owner, Holder>;

  [[nodiscard]] std::uint64_t share(std::uint64_t room) const;
  bool grant(Holder& holder, Claim& claim);
  void stop_waiting(Holder& holder, Claim& claim);
  void after_release(Holders::iterator entry);
  void end_overdrafts();

  std::uint64_t pool_;
  std::uint64_t overdrafts_ = 0;
  std::vector<Owner> overdrawn_;
  Holders holders_;
  std::list<Owner> queue_;  ///< Those with a claim that waits. The first has the first right to an overdraft.
  bool has_news_ = false;
};

}  // namespace wend::web
